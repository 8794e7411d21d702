"""What users keep, and who may see it. Nothing here knows of Streamlit."""
