package dev.varve.app.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * The tree of commands and subcommands, from which the picocli parser is built. Picocli reflects
 * over each class that it is given, so it gets only the commands on the path that the arguments
 * name.
 */
public final class CommandTree {
  private final Map<String, CommandTree> children = new LinkedHashMap<>();
  private final String description;
  private final @Nullable Class<? extends CliCommand> action;

  public CommandTree() {
    this("", null);
  }

  private CommandTree(String description, @Nullable Class<? extends CliCommand> action) {
    this.description = description;
    this.action = action;
  }

  /** Adds and returns a group of subcommands, such as {@code catalog}. */
  public CommandTree group(String word, String purpose) {
    CommandTree group = new CommandTree(purpose, null);
    children.put(word, group);
    return group;
  }

  public void add(String word, Class<? extends CliCommand> command) {
    children.put(word, new CommandTree("", command));
  }

  /** Every command as its words, such as {@code [catalog, ensure]}. */
  public List<List<String>> paths() {
    if (children.isEmpty()) {
      return List.of(List.of());
    }
    List<List<String>> paths = new ArrayList<>();
    children.forEach(
        (word, child) ->
            child
                .paths()
                .forEach(
                    rest -> paths.add(Stream.concat(Stream.of(word), rest.stream()).toList())));
    return paths;
  }

  /** A script for bash and zsh that completes every command and option. */
  public String completionScript() {
    return AutoComplete.bash("varve", withAllCommands(new CommandLine(new GlobalOptions())));
  }

  private CommandLine withAllCommands(CommandLine parent) {
    children.forEach(
        (word, child) -> {
          CommandLine command = child.parser();
          parent.addSubcommand(word, command);
          child.withAllCommands(command);
        });
    return parent;
  }

  CommandLine parserFor(GlobalOptions options, String[] args) {
    CommandLine root = new CommandLine(options);
    attach(root, leadingWords(args));
    return root;
  }

  private void attach(CommandLine parent, Deque<String> words) {
    parent
        .getCommandSpec()
        .usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .descriptionHeading("%n")
        .parameterListHeading("%n")
        .optionListHeading("%n")
        .commandListHeading("%nCommands:%n")
        .footerHeading("%nExample:%n");
    String next = words.poll();
    boolean named = next != null && children.containsKey(next);
    for (Map.Entry<String, CommandTree> child : children.entrySet()) {
      if (!named || child.getKey().equals(next)) {
        CommandLine command = child.getValue().parser();
        parent.addSubcommand(child.getKey(), command);
        if (named) {
          child.getValue().attach(command, words);
        }
      }
    }
    UsageMessageSpec usage = parent.getCommandSpec().usageMessage();
    if (usage.footer().length == 0) {
      // A group shows the first example of each of its commands.
      usage.footer(
          parent.getSubcommands().values().stream()
              .flatMap(
                  command -> Stream.of(command.getCommandSpec().usageMessage().footer()).limit(1))
              .toArray(String[]::new));
    }
  }

  private CommandLine parser() {
    if (action != null) {
      return new CommandLine(action);
    }
    CommandSpec group = CommandSpec.create();
    group.usageMessage().description(description);
    return new CommandLine(group);
  }

  private static Deque<String> leadingWords(String[] args) {
    Deque<String> words = new ArrayDeque<>();
    for (int i = 0; i < args.length; i++) {
      if (GlobalOptions.WITH_VALUE.contains(args[i])) {
        i++;
      } else if (!args[i].startsWith("-")) {
        words.add(args[i]);
      }
    }
    return words;
  }
}
