package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.files.PullRequestBody;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One checkbox of a pull request's Markdown checklist.
 *
 * @param text all that follows the box, with the lines beneath it
 */
record ChecklistItem(int line, boolean ticked, String text) {
  private static final Pattern BOX = Pattern.compile("(\\h*)(?:[-*+]|\\d+[.)])\\h+\\[([ xX])](.*)");
  private static final Pattern SECTION = Pattern.compile("#{1,2}\\h");

  /** Matches "waived" as a clause of its own or before a reason, but not in "nothing is waived". */
  private static final Pattern WAIVED =
      Pattern.compile(
          "(?is)(?:(?:^|[-–—:;,.(\\[\\n])[\\s*_~]*waived\\b"
              + "|(?<!not |no |none |nothing )\\bwaive[dr](?=[\\s*_]*(?:[-–—:(]|because\\b|by\\b)))(.*)");

  /** The line of the heading, from 1; 0 if there is none outside a block of code. */
  static int heading(List<String> lines) {
    boolean fenced = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      fenced ^= line.startsWith("```");
      if (!fenced && line.startsWith(ChecklistRule.HEADING)) {
        return i + 1;
      }
    }
    return 0;
  }

  /** The items between a heading and the next. A box that is indented further is part of one. */
  static List<ChecklistItem> under(int heading, List<String> lines) {
    List<ChecklistItem> items = new ArrayList<>();
    int indent = Integer.MAX_VALUE;
    boolean fenced = false;
    boolean open = false;
    for (int i = heading;
        i < lines.size() && (fenced || !SECTION.matcher(lines.get(i)).lookingAt());
        i++) {
      String line = lines.get(i);
      Matcher box = BOX.matcher(line);
      fenced ^= line.strip().startsWith("```");
      if (!fenced && box.matches() && box.group(1).length() <= indent) {
        indent = box.group(1).length();
        items.add(new ChecklistItem(i + 1, !box.group(2).isBlank(), box.group(3).strip()));
        open = true;
      } else if (line.isBlank()) {
        open = fenced;
      } else if (!items.isEmpty() && (open || Character.isWhitespace(line.charAt(0)))) {
        ChecklistItem last = items.remove(items.size() - 1);
        items.add(new ChecklistItem(last.line, last.ticked, last.text + "\n" + line.strip()));
      }
    }
    return items;
  }

  boolean isWaived() {
    return WAIVED.matcher(text).find();
  }

  boolean explainsWaiver() {
    Matcher waived = WAIVED.matcher(text);
    return waived.find() && PullRequestBody.isFilledIn(waived.group(1));
  }

  /** What follows its label. */
  String answer() {
    return text.substring(text.indexOf(':') + 1).replaceAll("^[\\s*_]+", "");
  }
}
