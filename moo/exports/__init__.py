"""A chosen plan for other tools: a workbook, or a GTFS feed."""
