package dev.varve.contract.internal.waivers;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Rule;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lint rule {@code waiver-no-reason}: a waiver must give a reason. */
public final class WaiverNoReason extends WaiverRule {
  public WaiverNoReason() {
    super(
        "waiver-no-reason",
        "A reviewer cannot judge a waiver that does not say why.",
        "Write it as -- varve:allow RULE: <why>");
  }

  @Override
  public Optional<Finding> check(Waiver waiver, @Nullable Rule named, Waivers file) {
    return waiver.hasReason()
        ? Optional.empty()
        : Optional.of(
            finding(waiver.place(), null, "The waiver gives no reason, so it does not count."));
  }
}
