package dev.varve.contract.spi;

import org.jspecify.annotations.Nullable;

/** A lint finding with its status: open, waived, or fixed by a later migration. */
public final class TrackedFinding {
  private LintFinding finding;
  private final boolean isFixableLater;
  private boolean waived;
  private @Nullable String fixedIn;

  /**
   * Creates an open finding.
   *
   * @param fixableLater true for a state that a later migration can fix (a missing index), false
   *     for a one-time action (a dropped column)
   */
  public TrackedFinding(LintFinding finding, boolean fixableLater) {
    this.finding = finding;
    this.isFixableLater = fixableLater;
  }

  public LintFinding finding() {
    return finding;
  }

  public String file() {
    return finding.location().file();
  }

  public boolean isFixableLater() {
    return isFixableLater;
  }

  public boolean isWaived() {
    return waived;
  }

  /** The later migration after which the fault was gone. */
  public @Nullable String fixedIn() {
    return fixedIn;
  }

  public boolean isOpen() {
    return !waived && fixedIn == null;
  }

  public void waive() {
    waived = true;
  }

  public void markFixed(String file) {
    fixedIn = file;
  }

  /** Takes the latest message, which has the current names, and keeps the original location. */
  public void restate(LintFinding latest) {
    finding =
        new LintFinding(
            latest.rule(), finding.location(), latest.table(), latest.message(), latest.fix());
  }
}
