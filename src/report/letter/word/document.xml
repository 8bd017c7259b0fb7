<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
{%- macro run(text, style=none) -%}
<w:r>
  {%- if style %}<w:rPr><w:rStyle w:val="{{ style }}"/></w:rPr>{% endif %}
  {%- for line in text|lines %}{% if not loop.first %}<w:br/>{% endif %}<w:t xml:space="preserve">{{ line }}</w:t>{% endfor -%}
</w:r>
{%- endmacro %}
{%- macro paragraph(style, text) -%}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/></w:pPr>{{ run(text) }}</w:p>
{%- endmacro %}
{%- macro labelled(style, label, text) -%}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/></w:pPr>{{ run(label, "Label") }}<w:r><w:tab/></w:r>{{ run(text) }}</w:p>
{%- endmacro %}
{#- A section for each letter, so that it starts a sheet and counts its own pages. #}
{%- macro section() -%}
<w:sectPr>
  <w:footerReference w:type="default" r:id="footer"/>
  <w:pgSz w:w="12240" w:h="15840"/>
  <w:pgMar w:top="1300" w:right="1440" w:bottom="1300" w:left="1440" w:header="720" w:footer="620" w:gutter="0"/>
  <w:pgNumType w:start="1"/>
</w:sectPr>
{%- endmacro %}
<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
<w:body>
{%- for letter in letters %}
  {%- set list = loop.index %}
  {{ paragraph("Title", title) }}
  {%- for label, text in letter.references %}
  {{ labelled("Reference", label, text) }}
  {%- endfor %}
  {{ paragraph("Normal", letter.opening) }}
  {%- for heading, items in letter.sections %}
  {{ paragraph("Heading1", heading) }}
    {%- for item in items %}
  <w:p>
    <w:pPr>
      <w:pStyle w:val="Point"/>{% if item.request %}<w:keepNext/>{% endif %}
      <w:numPr><w:ilvl w:val="0"/><w:numId w:val="{{ list }}"/></w:numPr>
    </w:pPr>
    {% if item.place %}{{ run(item.place ~ ". ", "Strong") }}{% endif %}{{ run(item.message) }}
  </w:p>
      {%- for label, text in item.details %}
  {{ labelled("Detail", label, text) }}
      {%- endfor %}
  {% if item.request %}{{ paragraph("Request", item.request) }}{% endif %}
    {%- endfor %}
  {%- endfor %}
  {% if letter.sections %}{{ paragraph("LastWords", closing) }}{% endif %}
  {% if loop.last %}{{ section() }}{% else %}<w:p><w:pPr>{{ section() }}</w:pPr></w:p>{% endif %}
{%- endfor %}
</w:body>
</w:document>
