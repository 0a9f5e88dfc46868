package dev.varve.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.StoreException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is public is promised for ever, so nothing becomes public by accident. */
class PublicApiTest {
  private static final Path LIST = Path.of("../docs/public-types.txt");
  private static final String POM = contentOf(new File("../pom.xml"));

  /** The messages in {@code client.v1} are generated: their promise is the .proto files. */
  private static final String NOT_API =
      ".*\\.(internal|spi)\\..*|dev\\.varve\\.(app|testservers|client\\.v1)\\..*";

  private static final List<JavaClass> API =
      new ClassFileImporter()
              .withImportOption(new ImportOption.DoNotIncludeTests())
              .withImportOption(
                  location ->
                      !location.contains("/client/v1/")
                          && !location.contains("/internal/")
                          && !location.contains("/spi/"))
              .importPackages("dev.varve")
              .stream()
              .filter(type -> !type.getName().matches(NOT_API) && isReachable(type))
              .toList();

  private static boolean isReachable(JavaClass type) {
    return isVisible(type) && type.getEnclosingClass().map(PublicApiTest::isReachable).orElse(true);
  }

  private static boolean isVisible(HasModifiers element) {
    return element.getModifiers().contains(JavaModifier.PUBLIC)
        || element.getModifiers().contains(JavaModifier.PROTECTED);
  }

  /** The members that jqwik calls are left out, by the annotations that japicmp is told of. */
  private static boolean isPromised(JavaMember member) {
    return isVisible(member)
        && member.getAnnotations().stream()
            .noneMatch(mark -> POM.contains("<exclude>@" + mark.getRawType().getName() + "<"));
  }

  @Test
  void theConformanceClassesPromiseOnlyWhatASubclassNeeds() {
    assertThat(
            API.stream()
                .filter(type -> type.getPackageName().equals("dev.varve.conformance"))
                .flatMap(type -> type.getMembers().stream())
                .filter(PublicApiTest::isPromised)
                .map(member -> member.getOwner().getSimpleName() + "." + member.getName()))
        .containsExactlyInAnyOrder(
            "ProductConformance.<init>",
            "ProductConformance.open",
            "StoreConformance.<init>",
            "StoreConformance.open",
            "StoreConformance.url");
  }

  @Test
  void typesThatMayGrowAreNeitherRecordsNorSealed() {
    assertThat(List.of(Lookup.class, Scan.class, StoreException.class))
        .noneMatch(type -> type.isRecord() || type.isSealed());
  }

  @Test
  void thePublicTypesAreThoseListed() throws IOException {
    assertThat(API.stream().map(JavaClass::getName))
        .as("Hide a new type, or promise it in %s", LIST)
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(LIST));
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    List<String> leaks = new ArrayList<>();
    for (JavaClass type : API) {
      for (var member : type.getMembers()) {
        if (isPromised(member)
            && member.getAllInvolvedRawTypes().stream()
                .anyMatch(used -> used.getName().matches(NOT_API))) {
          leaks.add(member.getFullName());
        }
      }
    }
    assertThat(leaks).isEmpty();
  }
}
