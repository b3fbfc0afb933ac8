package example.bookshop;

import java.math.BigDecimal;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** A row of the table that Flyway creates. */
@Entity
public class Book {

	@Id
	private long id;

	private String title = "";

	private BigDecimal price = BigDecimal.ZERO;

	public String getTitle() {
		return this.title;
	}

	public BigDecimal getPrice() {
		return this.price;
	}

}
