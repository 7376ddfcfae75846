"""All that rmcdp takes from the private parts of Streamlit.

Streamlit's version is capped, and tests/ui/test_internals.py fails when one of these parts changes. Each use stands
inside `guard.or_do_without`, so that with another version the dashboard loses that one comfort and goes on.
"""
