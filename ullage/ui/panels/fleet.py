"""The dispatcher's printable sheets."""

import streamlit as st

from scenarios.plan import Plan
from scenarios.scenario import Scenario
from ullage.views.fleet.sheets import sheets_html
from ullage.views.parts import case_of


def show(scenario: Scenario, plan: Plan) -> None:
    st.download_button(
        "Download loading and route sheets",
        sheets_html(case_of(scenario, plan, "fleet")),
        file_name="trip-sheets.html",
        mime="text/html",
        help="One page a trip. Open the file in a browser and print it.",
        on_click="ignore",
    )
