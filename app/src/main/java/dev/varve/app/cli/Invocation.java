package dev.varve.app.cli;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.files.InputFiles;
import dev.varve.app.output.Notices;
import dev.varve.app.output.Output;
import dev.varve.app.output.Progress;
import dev.varve.error.internal.Errors;
import dev.varve.ports.Observer;
import dev.varve.ports.store.StoreUrl;
import org.jspecify.annotations.Nullable;

/**
 * What a running command works with: output, input files, settings and the store. Settings are
 * read, and the store is opened, on first use.
 */
public final class Invocation implements AutoCloseable {
  private final Shell shell;
  private final GlobalOptions options;
  private final Output out;
  private final Notices notices;
  private @Nullable Settings settings;
  private @Nullable Varve opened;

  Invocation(Shell shell, GlobalOptions options, Output out, Notices notices) {
    this.shell = shell;
    this.options = options;
    this.out = out;
    this.notices = notices;
  }

  public Shell shell() {
    return shell;
  }

  /** Standard output. */
  public Output out() {
    return out;
  }

  /** Standard error: notes, warnings and progress. */
  public Notices notices() {
    return notices;
  }

  /** Progress for work that prints as it goes. It stays hidden if the results fill the terminal. */
  public Progress resultProgress(String task, String unit) {
    return shell.outIsTerminal() ? Progress.hidden() : notices.progress(task, unit);
  }

  public boolean debug() {
    return options.debug;
  }

  /** The one way to read a user's text files. */
  public InputFiles files() {
    return new InputFiles(shell.in(), options.encoding, notices::warn);
  }

  public Settings settings() {
    if (settings == null) {
      settings = new Settings(options, shell, new InputFiles(shell.in(), null, notices::warn));
    }
    return settings;
  }

  /** The store or the server, acting as the user of the operating system. */
  public Varve varve() {
    if (opened == null) {
      String server = settings().server();
      opened = server != null ? connect(server) : openStore(Observer.NONE);
    }
    return opened.as(shell.user());
  }

  private Varve connect(String server) {
    if (!Settings.isService(server)) {
      throw Errors.invalid(
          "use the server " + StoreUrl.redact(server),
          "it is not a grpc:// or grpcs:// URL",
          "Give one such as grpc://127.0.0.1:7411");
    }
    String token = settings().token();
    return (token == null ? Varve.builder() : Varve.builder().token(token)).open(server);
  }

  /** The store itself, for a command that cannot go through a service. */
  public Varve localVarve(String what) {
    return localVarve(what, Observer.NONE);
  }

  /** The same, opened so that it reports to {@code observer}. */
  public Varve localVarve(String what, Observer observer) {
    settings().refuseServer(what);
    if (opened == null) {
      opened = openStore(observer);
    }
    return opened.as(shell.user());
  }

  private Varve openStore(Observer observer) {
    return Varve.builder()
        .observer(observer)
        .signer(settings().signer())
        .open(settings().storeUrl());
  }

  /** The tenant that {@code --tenant} names, or else the one that a service's token is for. */
  public Tenant tenant() {
    return varve().tenant(settings().tenant());
  }

  @Override
  public void close() {
    if (opened != null) {
      opened.close();
      opened = null;
    }
  }
}
