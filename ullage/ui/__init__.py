"""The Streamlit app. Pages hold no logic: they call the API, the workspace and the jobs."""
