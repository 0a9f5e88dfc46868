package dev.varve.app;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The arrows between modules, and between the domain's subjects. */
class ArchitectureTest {
  private static final String PORTS = "dev.varve.ports..";
  private static final String ADAPTERS = "dev.varve.adapters..";
  private static final String CLIENT = "dev.varve.client..";
  private static final String LINT = "dev.varve.lint..";
  private static final String APP = "dev.varve.app..";

  /**
   * From the bottom up. The empty name is the root package, which assembles those below it. Imports
   * and exports stand above it because they work through {@code Tenant}, which may be remote.
   */
  private static final List<Set<String>> LINES =
      List.of(
          Set.of("error", "encoding", "paging"),
          Set.of("storage", "memory"),
          Set.of("schema", "tenancy"),
          Set.of("ledger", "migrations"),
          Set.of("commit"),
          Set.of("jobs"),
          Set.of("catalog"),
          Set.of("records", "telemetry"),
          Set.of("contract", "rollout", "backup"),
          Set.of("replication", "audit"),
          Set.of(""),
          Set.of("imports", "exports"));

  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.varve");

  private static final DescribedPredicate<JavaClass> IN_DOMAIN =
      JavaClass.Predicates.resideInAPackage("dev.varve..")
          .and(
              resideOutsideOfPackages(
                  PORTS,
                  ADAPTERS,
                  CLIENT,
                  LINT,
                  APP,
                  "dev.varve.testservers..",
                  "dev.varve.conformance.."));

  private static final JavaClasses DOMAIN = ALL.that(IN_DOMAIN);

  @Test
  void portsNeedOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage(PORTS)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(PORTS, "java..", "org.jspecify..")
        .check(ALL);
  }

  @Test
  void adaptersSeeOnlyThePorts() {
    noClasses()
        .that()
        .resideInAPackage(ADAPTERS)
        .should()
        .dependOnClassesThat(IN_DOMAIN)
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage(CLIENT, LINT, APP)
        .check(ALL);
    slices().matching("dev.varve.adapters.(*)..").should().notDependOnEachOther().check(ALL);
  }

  @Test
  void anInternalPackageIsUsedOnlyByItsOwnModule() {
    List<String> breaches = new ArrayList<>();
    for (JavaClass from : ALL) {
      for (var dependency : from.getDirectDependenciesFromSelf()) {
        JavaClass to = dependency.getTargetClass().getBaseComponentType();
        if (to.getName().matches("dev\\.varve\\.(.*\\.)?internal\\..*")
            && !module(to).equals(module(from))) {
          breaches.add(dependency.getDescription());
        }
      }
    }
    assertThat(breaches).isEmpty();
  }

  @Test
  void nothingDependsOnTheApp() {
    noClasses()
        .that()
        .resideOutsideOfPackage(APP)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(APP)
        .check(ALL);
  }

  @Test
  void domainTouchesNoFrameworkDatabaseFileOrSocket() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            ADAPTERS,
            CLIENT,
            LINT,
            "io.micronaut..",
            "io.grpc..",
            "io.netty..",
            "java.sql..",
            "javax.sql..",
            "java.nio.file..",
            "java.nio.channels..",
            "java.net.http..",
            "javax.net..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.io\\.(File.*|RandomAccessFile)|java\\.net\\.(.*Socket.*|URL|.*Connection|Inet.*)")
        .check(DOMAIN);
  }

  @Test
  void domainReadsNoClockAndDrawsNoUnseededRandomness() {
    noClasses()
        .should()
        .accessTargetWhere(
            describe("is a clock or unseeded randomness", ArchitectureTest::isAmbient))
        .check(DOMAIN);
  }

  private static boolean isAmbient(JavaAccess<?> access) {
    return access
        .getTarget()
        .getFullName()
        .matches(
            "java\\.time\\.\\w+\\.(now|system\\w*)\\(.*"
                + "|java\\.lang\\.(System\\.(currentTimeMillis|nanoTime)|Math\\.random)\\(\\)"
                + "|java\\.util\\.((Splittable)?Random\\.<init>|Date\\.<init>|UUID\\.randomUUID)\\(\\)"
                + "|java\\.(security\\.Secure|util\\.concurrent\\.ThreadLocal)Random\\..*");
  }

  @Test
  void aSubjectDependsOnlyOnLinesBelowItsOwn() {
    List<String> upward = new ArrayList<>();
    for (JavaClass from : DOMAIN) {
      int line = line(from);
      for (var dependency : from.getDirectDependenciesFromSelf()) {
        JavaClass to = dependency.getTargetClass().getBaseComponentType();
        // The bottom line's subjects may use each other, short of a cycle.
        if (IN_DOMAIN.test(to)
            && !subject(to).equals(subject(from))
            && line(to) >= Math.max(line, 1)) {
          upward.add(dependency.getDescription());
        }
      }
    }
    assertThat(DOMAIN).isNotEmpty();
    assertThat(upward).isEmpty();
  }

  @Test
  void subjectsHaveNoCycle() {
    SliceAssignment subjects =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return SliceIdentifier.of("dev.varve." + subject(type));
          }

          @Override
          public String getDescription() {
            return "subjects";
          }
        };
    slices().assignedFrom(subjects).should().beFreeOfCycles().check(DOMAIN);
    slices().matching("dev.varve.app.(*)..").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void onlyTheServiceTouchesMicronaut() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.varve.app.server..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.micronaut..", "com.fasterxml.jackson.databind..")
        .check(ALL);
  }

  @Test
  void onlyTheClientAndItsServerTouchGrpc() {
    noClasses()
        .that()
        .resideOutsideOfPackages(CLIENT, "dev.varve.app.server.grpc..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(CLIENT, "io.grpc..", "com.google.protobuf..")
        .check(ALL);
  }

  private static String module(JavaClass type) {
    return IN_DOMAIN.test(type)
        ? "domain"
        : type.getPackageName().replaceFirst("dev\\.varve\\.((?:adapters\\.)?\\w+).*", "$1");
  }

  private static String subject(JavaClass type) {
    String first = type.getPackageName().replaceFirst("dev\\.varve\\.?(\\w*).*", "$1");
    return first.matches("internal|spi") ? "" : first;
  }

  private static int line(JavaClass type) {
    return IntStream.range(0, LINES.size())
        .filter(line -> LINES.get(line).contains(subject(type)))
        .findFirst()
        .orElseThrow(() -> new AssertionError("Give the subject " + subject(type) + " a line"));
  }
}
