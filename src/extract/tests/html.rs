use super::{outline, place_of};

#[test]
fn blocks_scripts_and_spaces() {
    let source = "<html><title>x</title><h2>Result</h2><p>10<sup>96.7<i>/20</i></sup>\n  mW/cm<sup>2</sup>, P<sub>t</sub>\
                  <br>Gain:&nbsp;&nbsp;&nbsp;2<del>3</del><span style='display: none'>4</span><script>5</script>";
    assert_eq!(outline(source), ["# Result", "10^(96.7/20) mW/cm^2, P_t\nGain:\t2"]);
}

#[test]
fn each_figure_has_its_source_line() {
    let source = "<html>\n<p\nclass=a>one\ntwo 1.5\n<!-- a\nb --> 2.5</p><table><tr>\n<td>3.5<td>\n4.5</table>";
    assert_eq!(["1.5", "2.5", "3.5", "4.5"].map(|figure| place_of(figure, source).line.unwrap()), [4, 6, 7, 8]);
}

#[test]
fn spans_shift_the_cells_below_and_end_with_the_table() {
    let source = "<table><caption>Power</caption><tr><th rowspan=2>Mode<th colspan=2>Peak<tr><td>dBm<td>mW\
                  <tr><td rowspan=99>BLE<td>3<td>2.0<tr><td colspan=99>none</table>";
    assert_eq!(outline(source), ["Power", "|Mode|Peak|<|", "|↑|dBm|mW|", "|BLE|3|2.0|", "|↑|none|<|"]);
}

#[test]
fn a_layout_table_gives_up_its_content() {
    let source = "<table><tr><td>Menu<td><p>Result<table><tr><td>f<td>P<tr><td>2402<td>3</table></table>";
    assert_eq!(outline(source), ["Menu", "Result", "|f|P|", "|2402|3|"]);
}

#[test]
fn images_are_pictures_unless_tiny() {
    assert_eq!(outline("<html><img width=1 height=1>\n<img src=formula.png>"), ["picture at line 2"]);
}

#[test]
fn preformatted_text_is_read_as_text() {
    let source = "<html>\n<pre>\nMHz     Value\n2402    &lt;0.63\n</pre>";
    assert_eq!(outline(source), ["|MHz|Value|", "|2402|<0.63|"]);
    assert_eq!(place_of("0.63", source).line, Some(4));
}

#[test]
fn mathml_is_plain_math() {
    let source = "<p><math><mfrac><mn>2</mn><mn>5</mn></mfrac><mo>⋅</mo><msqrt><mn>2.48</mn></msqrt><mo>=</mo>\
                  <msup><mi>x</mi><mn>2</mn></msup><annotation>x^2</annotation></math></p>";
    assert_eq!(outline(source), ["(2)/(5)×√(2.48) = x^2"]);
}

#[test]
fn words_html_keeps_its_symbols_and_equations() {
    let source = "<html><p class=MsoNormal>4<span style='font-family:Symbol'>p</span>R <font face=Symbol>£</font> 3<o:p></o:p> or \
                  <!--[if gte msEquation 12]><m:oMath><m:f><m:num><i><m:r>P</m:r></i></m:num><m:den><m:r>d</m:r></m:den>\
                  </m:f></m:oMath><![endif]--><![if !msEquation]><img src=a.png><![endif]> mW</p>";
    assert_eq!(outline(source), ["4πR ≤ 3 or (P)/(d) mW"]);
}

#[test]
fn a_logo_is_no_picture() {
    let source = "<html><img width=160 height=60>\n<img style='width:600px;height:60px'>";
    assert_eq!(outline(source), ["picture at line 2"]);
}

#[test]
fn a_form_shows_what_is_chosen() {
    let source = "<p><input type=checkbox> Portable <input type=radio checked> Mobile at <input value=20> \
                  <select><option>mm<option selected>cm</select><input type=hidden value=7></p>";
    assert_eq!(outline(source), ["☐ Portable ☒ Mobile at 20 cm"]);
}
