package dev.varve.app;

import dev.varve.app.cli.CommandTree;

/** Every command, in the order that help lists them. A new one is its class and a line here. */
final class Commands {
  private Commands() {}

  static CommandTree all() {
    return new CommandTree();
  }
}
