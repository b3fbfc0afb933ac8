package example.bookshop;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;
import org.springframework.validation.annotation.Validated;

/** JavaBean properties, which Spring Cloud binds again on a refresh. */
@Validated
@ConfigurationProperties("shop.catalog")
public class CatalogProperties {

	@Min(1)
	@Max(100)
	private int pageSize = 20;

	private List<String> genres = new ArrayList<>();

	private final Map<String, Integer> discounts = new LinkedHashMap<>();

	private final Covers covers = new Covers();

	public int getPageSize() {
		return this.pageSize;
	}

	public void setPageSize(int pageSize) {
		this.pageSize = pageSize;
	}

	public List<String> getGenres() {
		return this.genres;
	}

	public void setGenres(List<String> genres) {
		this.genres = genres;
	}

	public Map<String, Integer> getDiscounts() {
		return this.discounts;
	}

	public Covers getCovers() {
		return this.covers;
	}

	public static class Covers {

		private DataSize maxSize = DataSize.ofMegabytes(1);

		private Duration maxAge = Duration.ofHours(1);

		public DataSize getMaxSize() {
			return this.maxSize;
		}

		public void setMaxSize(DataSize maxSize) {
			this.maxSize = maxSize;
		}

		public Duration getMaxAge() {
			return this.maxAge;
		}

		public void setMaxAge(Duration maxAge) {
			this.maxAge = maxAge;
		}

	}

}
