package dev.varve.app.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The arrows between the server and the command line. */
class ServerBoundaryTest {
  private static final String SERVER = "dev.varve.app.server..";
  private static final String CLI = "dev.varve.app.cli..";
  private static final JavaClasses APP =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.varve.app");

  @Test
  void theServerNeverUsesTheCommandLine() {
    noClasses()
        .that()
        .resideInAPackage(SERVER)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(CLI)
        .check(APP);
  }

  @Test
  void onlyTheCommandsThatServeOrIssueTokensUseTheServer() {
    noClasses()
        .that()
        .resideOutsideOfPackages(SERVER, "dev.varve.app.cli.service", "dev.varve.app.cli.demo")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(SERVER)
        .check(APP);
    noClasses()
        .that()
        .resideOutsideOfPackage(SERVER)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.varve.app.server.http", "dev.varve.app.server.grpc")
        .check(APP);
  }
}
