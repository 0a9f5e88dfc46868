package dev.varve.contract.internal.waivers;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import dev.varve.error.spi.Errors;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lint rule {@code waiver-unused}: a waiver must suppress at least one finding. */
public final class WaiverUnusedRule extends WaiverRule {
  public WaiverUnusedRule() {
    super(
        "waiver-unused",
        "A waiver that waives nothing is misplaced or misspelt, and misleads its reader.",
        "Remove it, or move it to the statement that it is meant for.");
  }

  @Override
  public Optional<LintFinding> check(
      LintWaiver waiver, @Nullable LintRule named, FileWaivers file) {
    if (!waiver.hasReason() || file.isUsed(waiver)) {
      return Optional.empty();
    } else if (named == null) {
      return Optional.of(
          finding(
                  waiver.location(),
                  null,
                  "The waiver names " + Errors.quote(waiver.rule()) + ", which is no rule.")
              .withFix("Use an id from varve migrations rules."));
    }
    return Optional.of(
        named.isWaivable()
            ? finding(
                waiver.location(),
                null,
                "The waiver waives nothing: there is no " + named.id() + " finding here.")
            : finding(waiver.location(), null, named.id() + " can never be waived.")
                .withFix("Remove the waiver."));
  }
}
