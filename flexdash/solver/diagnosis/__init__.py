"""Why there is no plan, in the planner's terms, and what would mend it."""
