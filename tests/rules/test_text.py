from rules import decode_text


def test_a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file():
    assert decode_text("São Paulo, Sé".encode() + b" \xa35") == "São Paulo, Sé £5"


def test_every_kind_of_line_end_becomes_one_newline():
    assert decode_text(b"a\r\nb\rc\r\r\nd\n") == "a\nb\nc\nd\n"
