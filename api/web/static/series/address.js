// Where a series is found, on the page and in the API.

export const seriesAddress = (name) => `#/series/${encodeURIComponent(name)}`;
export const seriesUrl = (name) => `v1/series/${encodeURIComponent(name)}`;
