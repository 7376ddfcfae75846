"""Plan in, Plotly figure out."""
