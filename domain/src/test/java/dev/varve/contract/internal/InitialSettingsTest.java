package dev.varve.contract.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.InitialSettings;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.spi.FolderLayout;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.migrations.spi.RunSettings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class InitialSettingsTest {
  private static ContractSettings proposed(
      ContractSettings existing, List<String> passedOver, String... names) {
    List<MigrationFile> files = Stream.of(names).map(name -> new MigrationFile(name, "")).toList();
    MigrationProject project =
        new MigrationProject(
            new MigrationFolder(
                FolderLayout.FLYWAY, files, passedOver, true, Map.of(), Optional.empty()),
            existing,
            null,
            null,
            "");
    return InitialSettings.of(
            new LintReport(
                project, 0, files.size(), null, List.of(), List.of(), Map.of(), List.of()),
            again -> {
              throw new AssertionError("The tenants are the same");
            })
        .settings();
  }

  @Test
  void theBaselineIsTheLastMigrationThatRunsOnce() {
    assertThat(
            proposed(ContractSettings.DEFAULT, List.of(), "V1__a.sql", "V2__b.sql", "R__views.sql")
                .baseline())
        .isEqualTo("V2__b.sql");
    assertThat(proposed(ContractSettings.DEFAULT, List.of()).baseline()).isNull();
  }

  @Test
  void existingSettingsAreKeptAndOnlyStraySqlIsIgnored() {
    ContractSettings existing =
        new ContractSettings(
            true,
            TargetEngine.D1,
            "flyway",
            null,
            "shop",
            "INTEGER",
            Set.of("plans"),
            Set.of("jobs"),
            Set.of("audit"),
            Set.of("old.sql"),
            RunSettings.NONE);

    assertThat(proposed(existing, List.of("seed.sql", "V2__code.java", "other/x.sql"), "V1__a.sql"))
        .isEqualTo(
            new ContractSettings(
                true,
                TargetEngine.D1,
                "flyway",
                "V1__a.sql",
                "shop",
                "INTEGER",
                Set.of("plans"),
                Set.of("jobs"),
                Set.of("audit"),
                Set.of("old.sql", "seed.sql"),
                RunSettings.NONE));
  }
}
