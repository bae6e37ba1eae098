"""A chosen plan for other tools: a workbook, a GTFS feed, or GeoJSON."""
