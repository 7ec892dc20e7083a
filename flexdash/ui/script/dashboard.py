"""The script that `flexdash` runs. It is alone here since Streamlit puts its folder on the path."""

from flexdash.ui.shell import show

show()
