"""Figures from results: Plotly for Gantt charts, Altair for the rest."""
