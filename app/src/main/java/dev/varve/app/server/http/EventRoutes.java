package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.EVENTS_DISCARD;
import static dev.varve.app.server.auth.Scope.EVENTS_READ;
import static dev.varve.app.server.auth.Scope.EVENTS_WRITE;

import dev.varve.Tenant;
import dev.varve.app.input.events.DiscardRequests;
import dev.varve.app.input.events.EventSplitter;
import dev.varve.app.json.DiscardResponse;
import dev.varve.app.json.EventReplayResponse;
import dev.varve.app.json.EventResultResponse;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.PendingEventResponse;
import dev.varve.app.json.PendingTableResponse;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.WriteLimit;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.rollout.PendingTable;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** HTTP routes that apply events, and that count, list, replay and discard parked events. */
@Controller("/v1")
@JsonRoutes
@Tag(name = "events")
final class EventRoutes {
  /** Apply events, and park those that do not fit yet. The body may also be JSON Lines. */
  @Post("/events")
  @RequiresScope(EVENTS_WRITE)
  PageResponse<EventResultResponse> applyEvents(
      @RequestAttribute Tenant tenant, @Body EventsBody body) {
    return PageResponse.of(tenant.events().apply(body.events()), EventResultResponse::of);
  }

  /** Count the pending events of each table. */
  @Get("/pending")
  @RequiresScope(EVENTS_READ)
  PageResponse<PendingTableResponse> countPending(
      @RequestAttribute Tenant tenant, @Nullable @QueryValue String table) {
    List<PendingTable> tables =
        tenant.events().pending().stream()
            .filter(each -> table == null || each.table().equals(table))
            .toList();
    return PageResponse.of(tables, PendingTableResponse::of);
  }

  /** List the pending events, with their reasons. */
  @Get("/pending/events")
  @RequiresScope(EVENTS_READ)
  PageResponse<PendingEventResponse> listPending(
      @RequestAttribute Tenant tenant,
      @Nullable @QueryValue String table,
      @Nullable @QueryValue String cursor) {
    return PageResponse.of(tenant.events().page(table, cursor), PendingEventResponse::of);
  }

  /** Try the pending events again. */
  @Post("/pending/replay")
  @RequiresScope(EVENTS_WRITE)
  EventReplayResponse replayPending(
      @RequestAttribute Tenant tenant, @Nullable @QueryValue String table) {
    return EventReplayResponse.of(tenant.events().replay(table));
  }

  /** Discard pending events. */
  @Post("/pending/discard")
  @RequiresScope(EVENTS_DISCARD)
  DiscardResponse discardPending(@RequestAttribute Tenant tenant, @Body DiscardBody body) {
    return new DiscardResponse(tenant.events().discard(body.which()));
  }

  /** One event, an array of them, or JSON Lines. */
  record EventsBody(List<Event> events) {
    static EventsBody parse(String text) {
      List<Event> events = new ArrayList<>();
      EventSplitter splitter =
          new EventSplitter(
              (event, line) -> {
                // One more than the limit is enough to be refused.
                if (!WriteLimit.isExceededBy(events.size())) {
                  events.add(event);
                }
              });
      splitter.read(text);
      splitter.finish();
      return new EventsBody(events);
    }
  }

  /** Which events to discard. */
  record DiscardBody(Discard which) {
    static DiscardBody parse(String text) {
      JsonObject body =
          JsonObject.of(
              JsonReader.parse(text), "the body", "ids", "table", "expired", "all", "note");
      return new DiscardBody(
          DiscardRequests.of(
              body.texts("ids"),
              body.flag("expired"),
              body.flag("all"),
              body.optionalText("table"),
              body.optionalText("note")));
    }
  }
}
