package generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.context.ApplicationContext;

public class UsesCatalogue implements Consumer<ApplicationContext> {

    @Override
    public void accept(ApplicationContext context) {
        Catalogue shop = context.getBean(Catalogue.class);

        Price price = new Price(new BigDecimal("2.50"), LocalDateTime.of(2024, 5, 6, 7, 8));
        Item part = new Item("lid", price, new Maker("Ada"), new Size(1, 2), new Note());
        Item item = new Item(
                "jar",
                price,
                new Maker("Bo", 1),
                new Size(3, 4),
                new Note("fragile", 1L, 2L),
                Colour.RED,
                Unit.KG2,
                3,
                List.of("glass"),
                List.of(part),
                Map.of("shelf", List.of(1L)),
                true);
        assertThat(shop.order(item)).isEqualTo(item);
        assertThat(shop.describe(part)).isEqualTo("Colour.default fl. oz {} () Maker(name='Ada', _secret=7)");
        assertThat(shop.describe(item))
                .startsWith("Colour.RED kg {'text': 'fragile', 'userId': 1, 'user_id': 2} (Item(name='lid'");
        assertThat(shop.itemCost(item)).isEqualTo("7.50");

        assertThat(shop.total(List.of(1.234))).isEqualTo("1.23 None");
        assertThat(shop.total(List.of(1.234), 1, 1, "EUR")).isEqualTo("0.2 EUR");
        assertThat(shop.totalWith(List.of(1.234), Map.of("currency", "EUR"))).isEqualTo("1.23 EUR");
        assertThat(shop.splitWith(Map.of("upper", true), "a", "b")).containsExactly("A", "B");

        assertThat(List.of(shop.pet(true), shop.pet(false))).containsExactly(new Dog("Rex"), new Cat("Tom"));
        assertThat(List.of(shop.meow(new Dog("Rex")), shop.meow(null))).containsExactly("Dog", "NoneType");
        assertThat(shop.shape()).isEqualTo(new Circle("disc", 2));
        assertThat(shop.area(new Tuple2<>(2L, 3L), List.of(1.0))).isEqualTo(new Tuple2<>("tuple", 6L));
        assertThat(shop.double_(2) + shop.double_("a")).isEqualTo("4aa");

        assertThat(List.of(shop.moment("noon"), shop.moment("noon", "CET"), shop.momentWith(Map.of("zone", "CET"))))
                .containsExactly("noon UTC", "noon CET", "now CET");

        assertThat(shop.history(3)).containsExactly(0L, 1L, 2L);
        assertThat(shop.ticks()).containsExactly("tick");
        assertThat(shop.awaitStock("").join()).isNull();
        assertThat(shop.transform("abc", text -> (long) text.length())).isEqualTo(3);
        assertThat(shop.files(Path.of("x"))).containsExactly(Path.of("x", "a"));
        assertThat(shop.unhinted(List.of(1)).repr()).isEqualTo("[1]");
        assertThat(shop.greeter().greet()).isEqualTo("hello");
        assertThat(shop.import_("a", 1, 2) + shop.toString_() + shop.newList().getClass_())
                .isEqualTo("a12ownmine");
        assertThat(shop.limit() + shop.basketCapacity()).isEqualTo(13);

        assertThat(shop.page(new Cursor(null, null))).isEqualTo("{'before': None}");
        assertThat(shop.stamp(new Ticket("a"))).isEqualTo("Size(width=0, height=0)");
        assertThat(shop.stamp(new Ticket("a", new Size(1, 2)))).isEqualTo("Size(width=1.0, height=2.0)");

        Tally tally = shop.newTally();
        tally.bump();
        assertThat(tally.count()).isEqualTo(1);
        Queue queue = shop.newQueue(List.of("Al"));
        assertThat(queue.join("Bo") + queue.join("Cy")).isEqualTo(5);

        Heap heap = shop.newHeap(List.of(2L));
        heap.push(1);
        assertThat(heap.items()).containsExactly(1L, 2L);
        Notes notes = shop.newNotes(List.of());
        notes.add("one");
        assertThat(String.join("", notes) + notes.iterator_()).isEqualTo("one7");
        assertThat(shop.<String>tagged("a", "b", tags -> tags)).isEqualTo("a+b");
        assertThat(List.of(shop.shown(1), shop.shown(1.0), shop.shown("1"))).containsExactly("1", "1.0", "'1'");

        try (Gift gift = shop.newGift("Cy")) {
            gift.setOwner("Di");
            gift.add("tea");
            assertThat(gift.<Long>with(same -> gift.add("cup", false))).isEqualTo(2);
            assertThat(String.join(" ", gift)).isEqualTo("[tea] cup receipt");
            assertThat(gift.owner() + gift.size() + gift.get(1) + shop.label(gift))
                    .isEqualTo("Di3cupGift");
            assertThat(gift.compareTo(shop.basketOf("one"))).isPositive();
        }
        assertThat(shop.session("Ed", Basket::owner)).isEqualTo("Ed");

        assertThat(context.getBean(Stubbed.class).shifted(new Point(1), 2)).isEqualTo(new Point(3));
    }
}
