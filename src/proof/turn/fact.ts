/** Something about a turn that the person should know. */
export interface Fact {
  /** Equal for the same fact in a later turn. */
  key: string;
  /** A whole sentence on one line. */
  message: string;
  /** The test file or settings file. A fact about the closing words has none. */
  file?: string;
  /** The test's own title. */
  test?: string;
}
