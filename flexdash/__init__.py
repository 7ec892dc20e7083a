"""The cheapest legal plan for a project staffed by multi-skilled people."""
