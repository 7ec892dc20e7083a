"""The Streamlit dashboard. It lays results out; it computes none of them."""
