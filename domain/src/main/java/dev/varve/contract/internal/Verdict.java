package dev.varve.contract.internal;

import dev.varve.contract.internal.rule.Finding;
import org.jspecify.annotations.Nullable;

/** A finding, and what has become of it. */
public final class Verdict {
  private Finding finding;
  private final boolean stands;
  private boolean waived;
  private @Nullable String mendedIn;

  /**
   * Starts out live.
   *
   * @param stands whether it is a state that a later migration can mend, and not an act
   */
  Verdict(Finding finding, boolean stands) {
    this.finding = finding;
    this.stands = stands;
  }

  public Finding finding() {
    return finding;
  }

  public String file() {
    return finding.place().file();
  }

  public boolean stands() {
    return stands;
  }

  public boolean isWaived() {
    return waived;
  }

  /** The later migration after which the fault was gone. */
  public @Nullable String mendedIn() {
    return mendedIn;
  }

  public boolean isLive() {
    return !waived && mendedIn == null;
  }

  void waive() {
    waived = true;
  }

  void mend(String file) {
    mendedIn = file;
  }

  /** Takes on the latest wording, which has today's names, and keeps its place. */
  void restate(Finding latest) {
    finding =
        new Finding(latest.rule(), finding.place(), latest.table(), latest.message(), latest.fix());
  }
}
