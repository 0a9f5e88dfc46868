package dev.varve.telemetry;

/** The totals of a re-evaluation by {@link Telemetry#replay}. */
public interface ReplayReport {
  long matched();

  long diverged();

  long skipped();

  /** The verdicts that matched or diverged. */
  default long replayed() {
    return matched() + diverged();
  }

  /** How many entries of the range have left the ledger through its retention. */
  long expiredEntries();

  /** How many new verdicts were appended to the ledger. */
  long recorded();
}
