"""`streamlit run app.py` opens the dashboard."""

from lumped.ui.shell import main

main()
