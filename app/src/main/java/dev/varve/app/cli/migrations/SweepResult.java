package dev.varve.app.cli.migrations;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.findings.FindingResult;
import dev.varve.app.cli.findings.FindingSources;
import dev.varve.contract.spi.MigrationConformance;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One migration's lint findings: those that still apply, and those that no longer do. */
record SweepResult(
    String file,
    MigrationConformance.Status status,
    boolean baseline,
    List<OpenFinding> findings,
    List<SupersededFinding> superseded) {
  static SweepResult of(MigrationConformance conformance, FindingSources sources) {
    return new SweepResult(
        conformance.file(),
        conformance.status(),
        conformance.baseline(),
        conformance.live().stream()
            .map(
                open ->
                    new OpenFinding(FindingResult.of(open, sources), conformance.followUp(open)))
            .toList(),
        conformance.past().stream()
            .map(
                past ->
                    new SupersededFinding(
                        FindingResult.of(past.finding(), sources), past.fixedIn()))
            .toList());
  }

  /** A finding that still applies, with what to do about it now. */
  record OpenFinding(@JsonUnwrapped FindingResult finding, String followUp) {}

  /** A finding that no longer applies, with the migration that fixed it, if one did. */
  record SupersededFinding(@JsonUnwrapped FindingResult finding, @Nullable String supersededBy) {}
}
