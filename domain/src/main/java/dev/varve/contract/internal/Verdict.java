package dev.varve.contract.internal;

import dev.varve.contract.internal.rule.Finding;
import org.jspecify.annotations.Nullable;

/** A lint finding with its status: open, waived, or fixed by a later migration. */
public final class Verdict {
  private Finding finding;
  private final boolean stands;
  private boolean waived;
  private @Nullable String mendedIn;

  /**
   * Creates an open finding.
   *
   * @param stands true for a state that a later migration can fix (a missing index), false for a
   *     one-time action (a dropped column)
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

  /** Takes the latest message, which has the current names, and keeps the original location. */
  void restate(Finding latest) {
    finding =
        new Finding(latest.rule(), finding.place(), latest.table(), latest.message(), latest.fix());
  }
}
