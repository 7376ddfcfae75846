"""Downloading a backup of everything, and restoring one."""

import datetime

import streamlit as st

from rmcdp.model.faults import InputError
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from rmcdp.support.backup import Backup, backup_from_bytes, backup_name, backup_of, backup_to_bytes
from rmcdp.support.restoring import describe, restore, restoring
from rmcdp.ui.widgets.text import escape_markdown

_TURN, _OUTCOME = "backups-restored", "restore-outcome"


def backup_and_restore(days: Workspace) -> None:
    path = days.folder.path
    with st.expander("Back up or restore everything", key="backup"):
        st.download_button(
            "Download a backup",
            lambda: backup_to_bytes(backup_of(Folder(path))),
            backup_name(datetime.datetime.now()),
            "application/zip",
            on_click="ignore",
            icon=":material/download:",
        )
        st.caption(
            "One file with all days and their plans, the site book and your settings, but no password or link. "
            "Keep a copy somewhere else."
        )
        # A new key empties the box.
        file = st.file_uploader("**Restore a backup**", "zip", key=f"backup-file-{st.session_state.get(_TURN, 0)}")
        if file is not None:
            try:
                _offer(backup_from_bytes(file.getvalue(), file.name), days)
            except InputError as error:
                st.error(escape_markdown(str(error)))
        elif outcome := st.session_state.get(_OUTCOME):
            st.success(escape_markdown(outcome))


def _offer(backup: Backup, days: Workspace) -> None:
    changes = restoring(backup, backup_of(days.folder))
    st.markdown(f"**{describe(backup)}.** {changes.summary}")
    if not (changes.writes or changes.removals):
        return
    st.caption("The site book and your settings are set back too. What is here now is first saved as another backup.")
    if st.button("Restore", type="primary", key="restore-backup"):
        done, earlier = restore(backup, days.folder)
        # Taken in here, or the page would put the change down to another tab.
        told = len(days.notices)
        days.sync()
        del days.notices[told:]
        way_back = f" To go back, restore {earlier}" if earlier else ""
        st.session_state[_OUTCOME] = f"Restored. {done.summary}{way_back}"
        st.session_state[_TURN] = st.session_state.get(_TURN, 0) + 1
        st.rerun()
