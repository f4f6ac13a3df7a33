// The files that are about to be checked, and what the user has said about them.

import { seriesUrl } from "../series/address.js";
import { get, getOnce, request } from "../server.js";
import { lang, t } from "../words.js";

export let draft = null;

export function setDraft(next) {
  draft = next;
}

const IN_A_MAPPING = ["region", "timezone", "unit_type", "mission", "sheet", "encoding", "date_order", "precision"];
const filled = (object) => Object.entries(object).filter(([, value]) => value !== "");
const tomlTable = (name, pairs) =>
  pairs.length ? `[${name}]\n${pairs.map((pair) => pair.map((v) => JSON.stringify(v)).join(" = ")).join("\n")}\n\n` : "";

export class Draft {
  columns = {};
  parameters = {};
  typeWords = new Map(); // the log's word for a type -> ours, or ""
  unitTypes = new Map(); // call sign -> type
  unwanted = new Set(); // headers
  periods = []; // to leave out: {from, to}
  ignoredMissions = new Set();
  ignoredKeywords = []; // or patterns
  zones = new Map(); // file name -> zone, or ""
  units = [];
  series = "";
  remembered = {}; // what that series would hand down

  constructor(files, options = {}) {
    const mapping = files.length > 1 ? files.find((file) => /\.toml$/i.test(file.name)) : undefined;
    this.logs = files.filter((file) => file !== mapping);
    this.attached = { mapping };
    this.options = options;
  }

  /** Takes over what the series remembers, where the user has not said otherwise. */
  async inherit(name) {
    const [{ options }, { missions }] = await Promise.all([get(seriesUrl(name)), getOnce("v1/vocabulary")]);
    for (const kind of ["fleet", "mapping", "phrases"].filter((one) => options[one] && !this.attached[one])) {
      const content = await request(`v1/page/series/${encodeURIComponent(name)}/settings/${kind}`);
      this.attached[kind] = new File([await content.blob()], options[kind].name);
    }
    options.records &&= String(options.records);
    [...IN_A_MAPPING, "records"].forEach((option) => options[option] && (this.options[option] ||= options[option]));
    this.columns = { ...options.columns, ...this.columns };
    this.parameters = { ...options.parameters, ...this.parameters };
    options.ignore_columns?.forEach((header) => this.unwanted.add(header));
    for (const word of options.ignore ?? []) {
      if (missions.some(({ id }) => id === word)) this.ignoredMissions.add(word);
      else if (!this.ignoredKeywords.includes(word)) this.ignoredKeywords.push(word);
    }
    Object.assign(this, { series: name, remembered: options });
  }

  /** The form says all that is to count. Only unchanged channels are left to the series, which notices if one is gone. */
  formToSave() {
    const form = this.form();
    if (!this.series) return form;
    const sameChannels = this.options.records === this.remembered.records;
    if (sameChannels) form.delete("records");
    form.append("series", this.series);
    form.append("forget", Object.keys(this.remembered).filter((name) => !(name === "records" && sameChannels)).join());
    return form;
  }

  /** Either may be "", to leave it to the reader. Unless the column is `shared`, it gives up its other fields. */
  assign(field, header, { shared = false } = {}) {
    if (!shared) this.columns = Object.fromEntries(Object.entries(this.columns).filter(([, own]) => own !== header));
    if (field) this.columns[field] = header;
    this.unwanted.delete(header);
  }

  leaveUnread(header) {
    this.assign("", header);
    this.unwanted.add(header);
  }

  form() {
    const form = new FormData();
    const chosen = (values) => JSON.stringify(Object.fromEntries(filled(values)));
    this.logs.forEach((file) => form.append("file", file));
    filled({ ...this.options, lang }).forEach(([name, value]) => form.append(name, value));
    form.append("columns", chosen(this.columns));
    form.append("parameters", chosen(this.parameters));
    form.append("file_timezones", chosen(Object.fromEntries(this.zones)));
    this.unwanted.forEach((header) => form.append("ignore_columns", header));
    this.#ignored().forEach((word) => form.append("ignore", word));
    this.periods.forEach(({ from, to }) => from && to && form.append("exclude", `${from}..${to}`));
    const files = {
      mapping: this.attached.mapping ?? (this.#typeWords().length > 0 && this.mappingFile()),
      fleet: this.attached.fleet ?? ([...this.unitTypes.values()].some(Boolean) && this.fleetFile()),
      phrases: this.attached.phrases,
    };
    Object.entries(files).forEach(([name, file]) => file && form.append(name, file));
    return form;
  }

  #ignored() {
    return [...new Set([...this.ignoredMissions, ...this.ignoredKeywords])];
  }

  #typeWords() {
    return [...this.typeWords].filter(([, ours]) => ours);
  }

  /** The settings as a mapping file. Periods belong to one log, so they are not among them. */
  mappingFile() {
    const options = filled(this.options).filter(([name]) => IN_A_MAPPING.includes(name));
    if (this.options.records) options.push(["records", this.options.records.split(",")]);
    if (this.unwanted.size) options.push(["ignore_columns", [...this.unwanted]]);
    const tables = [
      tomlTable("options", options),
      tomlTable("options.file_timezones", filled(Object.fromEntries(this.zones))),
      tomlTable("columns", filled(this.columns)),
      tomlTable("values.unit_type", this.#typeWords()),
      tomlTable("keywords", this.#ignored().map((word) => [word, "ignore"])),
    ];
    return new File(tables, t("settings.toml"));
  }

  fleetFile() {
    // The apostrophe keeps Excel from running or altering a call sign, and the reader takes it off.
    const cell = (text) => `"${text.replace(/^(?=[=+\-@\d][^']*$)/, "'").replaceAll('"', '""')}"`;
    const names = new Map(this.units.map(({ unit }) => [unit.toLowerCase(), unit]));
    const rows = [...names.values()].map((unit) => `${cell(unit)};${this.unitTypes.get(unit) ?? ""}\r\n`);
    return new File(["\ufeffunit;unit_type\r\n", ...rows], t("fleet.csv"));
  }
}
