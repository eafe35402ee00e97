/** A run of backticks, the code, and a run of the same length, as in Markdown. */
const CODE_SPAN = /(?<!`)(`+)(?!`) ?(.+?) ?(?<!`)\1(?!`)/;

/** A sentence of the server's, as its words and its code in turn. */
export function splitAtCode(sentence: string): string[] {
  return sentence.split(CODE_SPAN).filter((_, index) => index % 3 !== 1);
}

/** For notifications, which turn `[label](command:…)` in a name into a link that runs it. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
