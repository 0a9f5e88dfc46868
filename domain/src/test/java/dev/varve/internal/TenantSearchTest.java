package dev.varve.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.paging.Page;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Tenants;
import dev.varve.testing.InMemoryFixture;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TenantSearchTest extends InMemoryFixture {
  @Test
  void aSearchListsEveryNameThatContainsTheTextOnce() {
    List<String> names =
        IntStream.range(0, 2_300).mapToObj(i -> (i % 2 == 0 ? "eu-" : "us-") + i).sorted().toList();
    Tenants tenants = varve.tenants();
    names.forEach(tenants::create);

    for (String text : List.of("EU-", "77", "-", "nowhere")) {
      assertThat(
              Page.stream(tenants.search(text, null), cursor -> tenants.search(text, cursor))
                  .map(TenantInfo::name)
                  .toList())
          .isEqualTo(
              names.stream().filter(name -> name.contains(text.toLowerCase(Locale.ROOT))).toList());
    }
  }
}
