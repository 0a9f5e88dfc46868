package dev.varve.app.input.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventSplitterTest {
  private static List<String> cut(String text) {
    List<String> found = new ArrayList<>();
    EventSplitter texts =
        new EventSplitter(
            (event, line) -> found.add(line + ":" + event.toJson().replaceAll("\\s", "")));
    texts.read(text.replace('\'', '"'));
    texts.finish();
    return found.stream().map(each -> each.replace('"', '\'')).toList();
  }

  @Test
  void findsEventsHoweverTheyAreLaidOut() {
    assertThat(cut("{'a':'}\\'{'}\r\n\r\n{'b':2}{'c':3}"))
        .containsExactly("1:{'a':'}\\'{'}", "3:{'b':2}", "3:{'c':3}");
    assertThat(cut("[\n  {\n    'row':\n    {\n      'a': [\n      {}]\n    }\n  },\n  {}\n]\n"))
        .containsExactly("2:{'row':{'a':[{}]}}", "9:{}");
    assertThat(cut("[{'a':1},7,{'b':2},null]"))
        .containsExactly("1:{'a':1}", "1:7", "1:{'b':2}", "1:null");
    assertThat(cut(" [ ] ")).isEmpty();
  }

  @Test
  void damageStaysInItsLine() {
    for (String damaged : List.of("{'a':", "{'a':'open", "{'a':{'b':[1,", "oops,{", "[1,2]", "{")) {
      assertThat(cut("{'x':1}\n" + damaged + "\n{'y':2}\n"))
          .containsExactly("1:{'x':1}", "2:" + damaged, "3:{'y':2}");
    }
  }
}
