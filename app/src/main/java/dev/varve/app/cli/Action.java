package dev.varve.app.cli;

/**
 * A command. Its class carries picocli's {@code @Command}, with a description and an example as the
 * footer, and its options as fields. It refuses by throwing a {@code VarveException}.
 */
public interface Action {
  Exit run(Invocation call);
}
