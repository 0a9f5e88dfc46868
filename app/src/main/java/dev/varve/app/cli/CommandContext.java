package dev.varve.app.cli;

import dev.varve.app.cli.output.NoticePrinter;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.ports.Observer;
import dev.varve.ports.Time;
import dev.varve.ports.store.StoreUrl;
import dev.varve.spi.RecordTenant;
import dev.varve.spi.RecordVarve;
import dev.varve.spi.VarveOpener;
import org.jspecify.annotations.Nullable;

/**
 * What a running command works with: output, input files, settings and the store. Settings are
 * read, and the store is opened, on first use.
 */
public final class CommandContext implements AutoCloseable {
  private final ProcessContext processContext;
  private final GlobalOptions options;
  private final ResultPrinter out;
  private final NoticePrinter notices;
  private @Nullable CliSettings settings;
  private @Nullable RecordVarve opened;

  CommandContext(
      ProcessContext processContext,
      GlobalOptions options,
      ResultPrinter out,
      NoticePrinter notices) {
    this.processContext = processContext;
    this.options = options;
    this.out = out;
    this.notices = notices;
  }

  public ProcessContext processContext() {
    return processContext;
  }

  /** Standard output. */
  public ResultPrinter out() {
    return out;
  }

  /** Standard error: notes, warnings and progress. */
  public NoticePrinter notices() {
    return notices;
  }

  /** Progress for work that prints as it goes. It stays hidden if the results fill the terminal. */
  public ProgressMeter resultProgress(String task, String unit) {
    return processContext.outIsTerminal() ? ProgressMeter.hidden() : notices.progress(task, unit);
  }

  public boolean debug() {
    return options.debug;
  }

  /** The one way to read a user's text files. */
  public InputFiles files() {
    return new InputFiles(processContext.in(), options.encoding, notices::warn);
  }

  public CliSettings settings() {
    if (settings == null) {
      settings =
          new CliSettings(
              options, processContext, new InputFiles(processContext.in(), null, notices::warn));
    }
    return settings;
  }

  /**
   * The store, acting as the user of the operating system, or the server, as the token's subject.
   */
  public RecordVarve varve() {
    String server = settings().server();
    if (opened == null) {
      opened = server != null ? connect(server) : openStore(Observer.NONE);
    }
    return server != null ? opened : opened.as(processContext.user());
  }

  private RecordVarve connect(String server) {
    if (!CliSettings.isService(server)) {
      throw Errors.invalid(
          "use the server " + StoreUrl.redact(server),
          "it is not a grpc:// or grpcs:// URL",
          "Give one such as grpc://127.0.0.1:7411");
    }
    return VarveOpener.remote(settings().token()).open(server);
  }

  /** The store itself, for a command that cannot go through a service. */
  public RecordVarve localVarve(String what) {
    return localVarve(what, Observer.NONE);
  }

  /** The same, opened so that it reports to {@code observer}. */
  public RecordVarve localVarve(String what, Observer observer) {
    settings().refuseServer(what);
    if (opened == null) {
      opened = openStore(observer);
    }
    return opened.as(processContext.user());
  }

  private RecordVarve openStore(Observer observer) {
    return VarveOpener.embedded(Time.system(), observer, settings().signer())
        .open(settings().storeUrl());
  }

  /** The tenant that {@code --tenant} names, or else the one that a service's token is for. */
  public RecordTenant tenant() {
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
