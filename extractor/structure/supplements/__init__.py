"""A supplement (补充协议) or a table of amendments (修改对照表): its clauses, and what each says to change."""
