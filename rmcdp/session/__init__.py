"""What one browser tab has open. Nothing here imports Streamlit."""
