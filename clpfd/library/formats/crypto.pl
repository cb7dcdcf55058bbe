% Digests and primes

%! crypto_data_hash(+Text, -Hex, +Options)
%! md5_hash(+Text, -Hex, +Options)
%! sha_hash(+Text, -Bytes, +Options)
%  The digest of Text in UTF-8, or with `encoding(octet)` of its codes as bytes. The option `algorithm(Name)`
%  takes `md5`, `sha1`, `sha224`, `sha256`, `sha384` or `sha512`. Without it, they use `sha256`, `md5` and `sha1`.
%  With `hmac(Key)`, the digest is an HMAC.
crypto_data_hash(Text, Hex, Options) :- digest(Text, sha256, Options, Hex).
md5_hash(Text, Hex, Options) :- digest(Text, md5, Options, Hex).
sha_hash(Text, Bytes, Options) :- digest(Text, sha1, Options, Hex), hex_bytes(Hex, Bytes).

digest(Text, Default, Options, Hex) :-
    '$known_options'(Options, [algorithm(_), encoding(_), hmac(_)], hash_option),
    option(algorithm(Algorithm), Options, Default),
    ignore(Algorithm = Default),
    option(encoding(Encoding), Options, utf8),
    findall(Key, option(hmac(Key), Options), Keys),
    '$digest'(Algorithm, Encoding, Keys, Text, Hex).

%! hex_bytes(?Hex, ?Bytes)
%! hash_atom(+Bytes, -Hex)
%  Hex has two hexadecimal digits for each of Bytes.
hex_bytes(Hex, Bytes) :-
    (   ground(Hex)
    ->  string_codes(Hex, Digits),
        ( digit_pairs(Digits, Found) -> Bytes = Found ; domain_error(hex_encoding, Hex) )
    ;   hash_atom(Bytes, Hex)
    ).
hash_atom(Bytes, Hex) :-
    must_be(list(between(0, 255)), Bytes),
    with_output_to(atom(Hex), forall(member(Byte, Bytes), format("~|~`0t~16r~2+", [Byte]))).

digit_pairs([], []).
digit_pairs([First, Second|Digits], [Byte|Bytes]) :-
    code_type(First, xdigit(High)),
    code_type(Second, xdigit(Low)),
    Byte is 16 * High + Low,
    digit_pairs(Digits, Bytes).

%! crypto_is_prime(+Number, +Options)
%  Number passes the Miller-Rabin test for the primes up to 41, which is exact below 10^24. Larger numbers
%  must also pass it for 32 random bases, or as many as `iterations(Count)` says.
crypto_is_prime(Number, Options) :-
    '$known_options'(Options, [iterations(_)], prime_option),
    option(iterations(Count), Options, 32),
    must_be(nonneg, Count),
    must_be(integer, Number),
    Number > 1,
    Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41],
    (   member(Prime, Primes), Number mod Prime =:= 0
    ->  Number =:= Prime
    ;   forall(test_base(Number, Primes, Count, Base), strong_probable_prime(Number, Base))
    ).

test_base(_, Primes, _, Base) :- member(Base, Primes).
test_base(Number, _, Count, Base) :- Number >= 10^24, between(1, Count, _), Base is 2 + random(Number - 3).

strong_probable_prime(Number, Base) :-
    Twos is lsb(Number - 1),
    Power is powm(Base, (Number - 1) >> Twos, Number),
    ( Power =:= 1 -> true ; squares_to_minus_one(Power, Twos, Number) ).

squares_to_minus_one(Power, Left, Number) :-
    (   Power =:= Number - 1
    ->  true
    ;   Left > 1, Fewer is Left - 1, Square is Power * Power mod Number, squares_to_minus_one(Square, Fewer, Number)
    ).
