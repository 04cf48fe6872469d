"""Entries, saved studies and the library's own state."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "entries",
        sa.Column("shelf", sa.String, nullable=False),
        sa.Column("id", sa.String, nullable=False),
        sa.Column("builtin", sa.Boolean, nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("family", sa.String, nullable=False),
        sa.Column("aliases", sa.String, nullable=False),
        sa.Column("quality", sa.String, nullable=False),
        sa.Column("source", sa.String, nullable=False),
        sa.Column("search_text", sa.String, nullable=False),
        sa.Column("document", sa.JSON, nullable=False),
        sa.PrimaryKeyConstraint("shelf", "id", "builtin", name="pk_entries"),
    )
    op.create_index("ix_entries_order", "entries", ["shelf", "family", "name"])
    op.create_table(
        "studies",
        sa.Column("id", sa.Integer, nullable=False),
        sa.Column("title", sa.String, nullable=False),
        sa.Column("saved", sa.DateTime, nullable=False),
        sa.Column("text", sa.String, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_studies"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "state",
        sa.Column("key", sa.String, nullable=False),
        sa.Column("value", sa.String, nullable=False),
        sa.PrimaryKeyConstraint("key", name="pk_state"),
    )
