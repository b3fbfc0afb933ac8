package dev.layeredconfig.vault.internal;

import java.io.ByteArrayOutputStream;
import java.net.http.HttpResponse.BodySubscriber;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;

import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;

/**
 * Collects a reply's body, and hangs up as soon as it is past the size limit.
 */
final class BoundedBody implements BodySubscriber<byte[]> {

	private final CompletableFuture<byte[]> body = new CompletableFuture<>();

	private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

	private final Limits limits;

	private Runnable hangUp = () -> {
	};

	BoundedBody(Limits limits) {
		this.limits = limits;
	}

	@Override
	public CompletionStage<byte[]> getBody() {
		return this.body;
	}

	@Override
	public void onSubscribe(Flow.Subscription subscription) {
		this.hangUp = subscription::cancel;
		subscription.request(Long.MAX_VALUE);
	}

	@Override
	public void onNext(List<ByteBuffer> buffers) {
		try {
			for (ByteBuffer buffer : buffers) {
				this.limits.checkSize((long) this.bytes.size() + buffer.remaining());
				byte[] part = new byte[buffer.remaining()];
				buffer.get(part);
				this.bytes.writeBytes(part);
			}
		}
		catch (SourceException ex) {
			this.body.completeExceptionally(ex);
			this.hangUp.run();
		}
	}

	@Override
	public void onError(Throwable failure) {
		this.body.completeExceptionally(failure);
	}

	@Override
	public void onComplete() {
		this.body.complete(this.bytes.toByteArray());
	}

}
