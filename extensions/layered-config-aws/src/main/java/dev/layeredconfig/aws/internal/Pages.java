package dev.layeredconfig.aws.internal;

import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretResult.Found;
import dev.layeredconfig.spi.SecretStore.Member;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * A listing that comes a page at a time.
 */
interface Pages {

	Page after(@Nullable String token);

	/**
	 * Reads every page, within the limits. Only a missing token ends a listing: a page
	 * may be empty and still have a successor.
	 */
	static List<Member> read(LoadContext context, Pages pages) {
		List<Member> members = new ArrayList<>();
		long deadline = System.nanoTime() + context.remaining().toNanos();
		long bytes = 0;
		int emptyInARow = 0;
		String token = null;
		do {
			if (System.nanoTime() - deadline > 0) {
				throw Failures.timedOut();
			}
			String previous = token;
			Page page = context.retry(() -> pages.after(previous));
			for (Member member : page.members()) {
				Found found = member.value();
				bytes += member.name().name().length() + ((found != null) ? found.value().bytes().length : 0);
				members.add(member);
			}
			context.limits().checkKeys(members.size());
			context.limits().checkSize(bytes);
			token = AwsSettings.unlessEmpty(page.next());
			emptyInARow = page.members().isEmpty() ? emptyInARow + 1 : 0;
			if (emptyInARow > Math.max(200, context.limits().keys() / 500)) {
				throw new SourceException(Kind.LIMIT, "the listing does not end: " + emptyInARow
						+ " pages in a row are empty; check the endpoint, or raise layered-config.limits.keys");
			}
			if (token != null && token.equals(previous)) {
				throw new SourceException(Kind.MALFORMED,
						"the listing never ends, since a page names itself as the next; check the endpoint");
			}
		}
		while (token != null);
		if (members.isEmpty()) {
			throw new SourceException(Kind.NOT_FOUND, "nothing is under this path; check it and the region");
		}
		return members;
	}

	record Page(List<Member> members, @Nullable String next) {
	}

}
