"""A minimal Streamlit page to time ours against: one input, and two Altair charts of the size of Compare's."""

import altair as alt
import numpy as np
import pandas as pd
import streamlit as st

st.set_page_config(layout="wide")
st.html('<h1 class="lumped-title">Bare page</h1>')
size = st.sidebar.number_input("Diameter (mm)", value=25.0)
time = np.geomspace(0.1, 1000, 80)
for column, curves in zip(st.columns([3, 2]), (8, 4), strict=True):
    table = pd.concat(
        pd.DataFrame({"x": time, "y": 850 * np.exp(-time / size / (1 + case)), "case": str(case)})
        for case in range(curves)
    )
    chart = alt.Chart(table).mark_line().encode(alt.X("x", scale=alt.Scale(type="log")), y="y", color="case")
    column.altair_chart(chart.encode(tooltip=["case", "x", "y"]), height=380)
