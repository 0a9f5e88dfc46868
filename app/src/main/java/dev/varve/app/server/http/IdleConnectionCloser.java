package dev.varve.app.server.http;

import dev.varve.app.server.operations.ServerSettings;
import io.micronaut.context.event.BeanCreatedEvent;
import io.micronaut.context.event.BeanCreatedEventListener;
import io.micronaut.http.netty.channel.ChannelPipelineCustomizer;
import io.micronaut.http.server.netty.NettyServerCustomizer;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/**
 * Closes connections on which the client is the one that does nothing. The server's own timer
 * counts bytes, so it would keep a client that trickles its headers, and drop one that waits for a
 * backfill.
 */
@Singleton
final class IdleConnectionCloser
    implements BeanCreatedEventListener<NettyServerCustomizer.Registry> {
  @Override
  public NettyServerCustomizer.Registry onCreated(
      BeanCreatedEvent<NettyServerCustomizer.Registry> event) {
    event.getBean().register(new Watch(null));
    return event.getBean();
  }

  private record Watch(@Nullable Channel channel) implements NettyServerCustomizer {
    @Override
    public NettyServerCustomizer specializeForChannel(Channel next, ChannelRole role) {
      return new Watch(next);
    }

    @Override
    public void onStreamPipelineBuilt() {
      String decoder = ChannelPipelineCustomizer.HANDLER_HTTP_SERVER_CODEC;
      if (channel != null && channel.pipeline().get(decoder) != null) {
        channel.pipeline().remove(ChannelPipelineCustomizer.HANDLER_IDLE_STATE);
        channel.pipeline().addAfter(decoder, null, new Timer(ServerSettings.IDLE_SECONDS));
      }
    }
  }

  /** Stands behind the decoder, where a request shows only once its whole head has arrived. */
  static final class Timer extends IdleStateHandler {
    private int unanswered;

    Timer(int seconds) {
      super(0, 0, seconds);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) throws Exception {
      unanswered += message instanceof HttpRequest ? 1 : 0;
      if (unanswered > 0) {
        super.channelRead(context, message);
      } else {
        // The rest of a body that has been refused. Trickling it must not keep the connection.
        context.fireChannelRead(message);
      }
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise done)
        throws Exception {
      unanswered -=
          message instanceof HttpResponse response && response.status().code() >= 200 ? 1 : 0;
      super.write(context, message, done);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // nothing follows a close
    protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
      if (unanswered <= 0 || !context.channel().isWritable()) {
        context.close();
      }
    }
  }
}
