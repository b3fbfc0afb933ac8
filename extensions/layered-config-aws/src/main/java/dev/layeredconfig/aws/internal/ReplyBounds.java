package dev.layeredconfig.aws.internal;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;

/**
 * Ends a reply that is too large or too slow. A socket's time-out does not, as long as
 * bytes keep coming.
 */
final class ReplyBounds implements ExecutionInterceptor {

	private final Limits limits;

	private final long deadline;

	ReplyBounds(LoadContext context) {
		this.limits = context.limits();
		this.deadline = System.nanoTime() + context.remaining().toNanos();
	}

	@Override
	public Optional<InputStream> modifyHttpResponseContent(Context.ModifyHttpResponse reply,
			ExecutionAttributes attributes) {
		return reply.responseBody().map(this::around);
	}

	InputStream around(InputStream body) {
		return new Bounded(body);
	}

	private final class Bounded extends FilterInputStream {

		private long total;

		Bounded(InputStream body) {
			super(body);
		}

		@Override
		public int read() throws IOException {
			int next = super.read();
			count(1);
			return next;
		}

		@Override
		public int read(byte[] buffer, int offset, int length) throws IOException {
			int read = super.read(buffer, offset, length);
			count(Math.max(read, 0));
			return read;
		}

		private void count(int bytes) {
			this.total += bytes;
			ReplyBounds.this.limits.checkSize(this.total);
			if (System.nanoTime() - ReplyBounds.this.deadline > 0) {
				throw Failures.timedOut();
			}
		}

	}

}
