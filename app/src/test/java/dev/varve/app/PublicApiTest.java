package dev.varve.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is public is promised for ever, so nothing becomes public by accident. */
class PublicApiTest {
  private static final Path LIST = Path.of("src/test/resources/public-types.txt");

  /** The messages in {@code client.v1} are generated: their promise is the .proto files. */
  private static final String NOT_API =
      ".*\\.internal\\..*|dev\\.varve\\.(app|testservers|client\\.v1)\\..*";

  private static final List<JavaClass> API =
      new ClassFileImporter()
              .withImportOption(new ImportOption.DoNotIncludeTests())
              .withImportOption(
                  location -> !location.contains("/client/v1/") && !location.contains("/internal/"))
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
      if (type.getPackageName().equals("dev.varve.conformance")) {
        // jqwik calls the properties and their generators. A subclass only inherits them.
        continue;
      }
      for (var member : type.getMembers()) {
        if (isVisible(member)
            && member.getAllInvolvedRawTypes().stream()
                .anyMatch(used -> used.getName().matches(NOT_API))) {
          leaks.add(member.getFullName());
        }
      }
    }
    assertThat(leaks).isEmpty();
  }
}
