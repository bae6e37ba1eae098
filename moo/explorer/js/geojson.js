// The chosen plan as GeoJSON.

import { data } from "./data.js";
import { byId } from "./dom.js";

export function setUpGeoJson() {
  byId("download-geojson").hidden = !data.places.some(Boolean);
}
