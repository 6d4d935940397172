import { anyOf, wordPattern } from '../words.js';

/** Matches a text that starts with a label, and captures what follows it. */
function labelPattern(labels: string): RegExp {
  return new RegExp(`(?:^|[|(•·] ?)${anyOf(labels)}(?:\\.? ?[:：#№.][ :#]*| |$)(.*)`, 'i');
}

const NUMBER = `(?:number|num|no|nr|n[°º]|#|code|id|ref|reference)`;

export const SKU_LABEL = labelPattern(String.raw`sku, sku ?${NUMBER}, product sku, asin, plu
  (?:\w+ )?(?:item|product|article|catalog(?:ue)?|stock|listing|ad|web)\.? ?${NUMBER}, (?:art|cat|best|prod)\.?[ -]?${NUMBER}
  ref, réf, référence, reference, ref\. ?${NUMBER}, réf(?:érence|\.)? (?:produit|article), code (?:produit|article)
  numéro d(?:e l)?['’](?:article|objet), artikel-?(?:nummer|nr|code), bestell-?(?:nummer|nr), produkt-?(?:nummer|nr|code|kod)
  anzeigen-?(?:nummer|nr|id), productnummer, varenummer, varenr, tuotenumero, tuotekoodi, tootekood, preces kods, prekės kodas
  referencia, referência, riferimento, c[oó]d(?:igo|\.)? (?:d[eo]l? )?(?:producto|produto|artículo|artigo)
  n[uú]mero de artículo, cod(?:ice|\.)? (?:prodotto|articolo), cod produs, k[oó]d (?:produktu|zboží|tovaru|towaru)
  (?:nr|numer) (?:katalogowy|produktu|artykułu|ref), indeks, cikkszám, termékkód, šifra(?: proizvoda| artikla| izdelka)?
  ürün kodu, stok kodu, артикул, арт, код товар[ау], код продукта, κωδικός(?: προϊόντος)?, מק["״']+ט, קוד מוצר, رمز المنتج
  رقم المنتج, کد (?:کالا|محصول), mã sản phẩm, kode produk, รหัสสินค้า, 商品番号, 商品コード, 品番, 商品编号, 商品編號, 货号, 貨號, 상품번호, 상품코드`);

/** Labels that shops use for their own codes and for others'. */
export const CODE_LABEL = labelPattern(`code, c[oó]digo, c[oó]d, codice, k[oó]d, код, item, art, id, symbol
  style, style ?${NUMBER}`);

export const MPN_LABEL =
  labelPattern(String.raw`mpn, (?:manufacturer(?:'s)? |mfr\.? |mfg\.? )?part ?${NUMBER}, (?:item )?model ?${NUMBER}
  hersteller-?(?:nummer|nr|artikelnummer), modellnummer, référence (?:fabricant|constructeur), kod producenta, 型番`);

export const GTIN_LABEL =
  labelPattern(`(?:code |c[oó]digo |codice |k[oó]d )?(?:ean|gtin|upc|isbn|jan)(?:[ -]?(?:13|12|14|8|code))?
  barcode, code[ -]barres?, código de barras, штрих-?код, barkod`);

export const BRAND_LABEL =
  labelPattern(`brand, brand name, manufacturer, marke, hersteller, marque, fabricant, marca
  fabricante, produttore, merk, marka, producent, značka, výrobce, varumärke, mærke, merke, tuotemerkki, kaubamärk, márka
  бренд, производитель, виробник, μάρκα, מותג, יצרן, الماركة, ブランド, メーカー, 品牌, 브랜드`);

export const BUY =
  wordPattern(`add to (?:my |shopping )?(?:cart|bag|basket|trolley), buy (?:it )?now, place bid, in den (?:warenkorb|einkaufswagen)
  jetzt kaufen, ajouter au panier, acheter, j['’]achète, (?:añadir|agregar) (?:al|a la) (?:carrito|carro|cesta|bolsa), comprar
  adicionar (?:ao|à) (?:carrinho|cesto|sacola), aggiungi al carrello, acquista, in (?:mijn )?winkel(?:wagen|mand)(?:je)?, do koszyka
  kup teraz, do košíku, do košíka, koupit, lägg i (?:varukorg|kundvagn)(?:en)?, köp, læg i kurv, legg i handlekurv(?:en)?
  lisää ostoskoriin, lisa ostukorvi, kosárba, adaug[aă] [iî]n co[sș], u košaricu, kupi, sepete ekle, в корзину, купить, купити
  στο καλάθι, הוס(?:ף|פה) לסל, أضف إلى (?:السلة|العربة), カートに入れる, カートに追加, 加入购物车, 加入購物車, 放入購物車, 立即[購购][買买], 今すぐ購入, 구매하기, 장바구니 담기, thêm vào giỏ`);

/** What a shop's notices say, by schema.org's word for it. Denials come first, as they hold the plain words. */
export const STOCK_WORDS: [string, RegExp][] = [
  [
    'OutOfStock',
    wordPattern(`out of stock, sold out, currently unavailable, no longer available, not in stock, ausverkauft
    nicht (?:mehr )?(?:verfügbar|lieferbar|auf lager|vorrätig), rupture de stock, épuisé, indisponible, agotado, sin stock
    no disponible, esgotado, indisponível, esaurito, non disponibile, uitverkocht, niet (?:op voorraad|leverbaar), niedostępny
    vyprodáno, není skladem, slutsåld, slut i lager, udsolgt, utsolgt, stoc epuizat, tükendi, stokta yok, нет в наличии
    немає в наявності, אזל מהמלאי, غير متوفر, 在庫切れ, 売り切れ, 缺货, 缺貨, 售完, 품절`),
  ],
  ['PreOrder', wordPattern('pre-?order, vorbestellen, précommande, preventa, preordina, предзаказ')],
  [
    'InStock',
    wordPattern(`in stock, auf lager, sofort lieferbar, vorrätig, en stock, em stock, em estoque, disponibilità immediata
    op voorraad, w magazynie, skladem, na sklade, i lager, på lager, varastossa, [iî]n stoc, raktáron, stokta, в наличии
    в наявності, במלאי, 在庫あり, 有货, 現貨`),
  ],
];

export const AVAILABILITIES =
  `InStock OutOfStock SoldOut PreOrder PreSale BackOrder Discontinued InStoreOnly OnlineOnly
  LimitedAvailability MadeToOrder Reserved`.split(/\s+/);
