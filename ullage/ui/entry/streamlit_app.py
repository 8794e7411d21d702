"""What `ullage app` runs. It stands alone because Streamlit puts its folder first on sys.path."""

from ullage.ui.main import main

main()
