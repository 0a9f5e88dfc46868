package dev.varve.contract.internal.waivers;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lint rule {@code waiver-no-reason}: a waiver must give a reason. */
public final class WaiverNoReasonRule extends WaiverRule {
  public WaiverNoReasonRule() {
    super(
        "waiver-no-reason",
        "A reviewer cannot judge a waiver that does not say why.",
        "Write it as -- varve:allow RULE: <why>");
  }

  @Override
  public Optional<LintFinding> check(
      LintWaiver waiver, @Nullable LintRule named, FileWaivers file) {
    return waiver.hasReason()
        ? Optional.empty()
        : Optional.of(
            finding(waiver.location(), null, "The waiver gives no reason, so it does not count."));
  }
}
