from tests.saved_days import day, new_tab, workspace

__all__ = ["day", "new_tab", "workspace"]
