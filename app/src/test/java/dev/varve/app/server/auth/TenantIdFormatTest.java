package dev.varve.app.server.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Two ids never give one tenant. */
class TenantIdFormatTest {
  private static final Pattern ESCAPE = Pattern.compile("\\.([a-z])|\\.\\.([0-9a-f]{4})");

  /** The rule in the docs, read backwards. A mapping that can be undone is injective. */
  private static String idOf(String name) {
    return ESCAPE
        .matcher(name.substring("id-".length()))
        .replaceAll(
            escape -> {
              int unit =
                  escape.group(1) != null
                      ? escape.group(1).charAt(0) - 'a' + 'A'
                      : Integer.parseInt(escape.group(2), 16);
              return Matcher.quoteReplacement(String.valueOf((char) unit));
            });
  }

  @Property
  void anEscapedNameGivesItsIdBack(@ForAll String id) {
    String name = TenantIdFormat.ESCAPED.tenantName(id);

    assertThat(name).matches("id-[a-z0-9._-]*");
    assertThat(idOf(name)).isEqualTo(id);
  }

  @Example
  void noTwoShortIdsOfTheEscapesOwnCharactersShareAName() {
    List<String> ids = new ArrayList<>(List.of(""));
    for (int i = 0; ids.get(i).length() < 6; i++) {
      for (String next : List.of(".", "e", "E", "0", "2", "?", "\ud800")) {
        ids.add(ids.get(i) + next);
      }
    }

    for (TenantIdFormat format : TenantIdFormat.values()) {
      assertThat(ids.stream().map(format::tenantName).distinct().count()).isEqualTo(ids.size());
    }
  }
}
