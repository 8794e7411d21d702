"""The Streamlit entry point: `streamlit run app.py`."""

from ullage.ui.main import main

main()
