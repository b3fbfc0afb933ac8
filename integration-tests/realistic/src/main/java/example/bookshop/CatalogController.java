package example.bookshop;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.data.domain.Limit;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

/** Serves the front page, which shows a value from each kind of configuration. */
@Controller
class CatalogController {

	private final BookRepository books;

	private final CatalogProperties catalog;

	private final ShippingProperties shipping;

	private final String name;

	private final int openHours;

	CatalogController(BookRepository books, CatalogProperties catalog, ShippingProperties shipping,
			@Value("${shop.name}") String name, @Value("#{${shop.closes:18} - ${shop.opens}}") int openHours) {
		this.books = books;
		this.catalog = catalog;
		this.shipping = shipping;
		this.name = name;
		this.openHours = openHours;
	}

	@GetMapping("/")
	String catalog(Model model) {
		model.addAttribute("name", this.name)
			.addAttribute("openHours", this.openHours)
			.addAttribute("freeFrom", this.shipping.freeFrom())
			.addAttribute("books", this.books.findByOrderByTitle(Limit.of(this.catalog.getPageSize())));
		return "catalog";
	}

}
