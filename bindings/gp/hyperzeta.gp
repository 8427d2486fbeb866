\\ hyperzetacharpoly(X) is hyperellcharpoly(X), computed by hyperzeta. It also takes characteristic 2.
\\
\\ X is a polynomial P for y^2 = P, or [P, Q] for y^2 + Q*y = P, with coefficients of type t_INTMOD or t_FFELT.
\\ The program is $HYPERZETA, or else hyperzeta on the path. The curve goes to it in a file, never in the command.

\\ The JSON record of a curve. Its coefficients are written as polynomials in t with integer coefficients.
hyperzeta_record(P, Q) =
{
  my(known = [c | c <- concat(Vec(P), Vec(Q)), type(c) == "t_FFELT" || type(c) == "t_INTMOD"]);
  if (!#known, error("hyperzetacharpoly: the coefficients are not in a finite field"));
  \\ The sum is an error if they are in different fields.
  my(one = (0 * vecsum(known)) + 1, extension = type(one) == "t_FFELT");
  my(coordinates = c -> my(u = c * one); if (extension, Vec(u.pol), [lift(u)]));
  my(text = v -> strjoin(vector(max(#v, 1), i, Str(if (#v, v[i], 0), "*t^", max(#v, 1) - i)), "+"));
  my(list = f -> Str("[", strjoin([text(coordinates(c)) | c <- Vecrev(f)], ","), "]"));
  my(p = if (extension, one.p, one.mod), modulus = if (extension, text(Vec(one.mod)), "t"));
  Str("{\"p\":\"", p, "\",\"modulus\":\"", modulus, "\",\"equation\":\"[", list(P), ",", list(Q), "]\"}");
}

hyperzetacharpoly(X) =
{
  my(pair = if (type(X) == "t_VEC", X, [X, 0]));
  if (#pair != 2, error("hyperzetacharpoly: expected P or [P, Q]"));
  my(record = hyperzeta_record(pair[1], pair[2]), path = externstr("mktemp")[1]);
  my(quoted = Str("'", strjoin(strsplit(path, "'"), "'\\''"), "'"));
  write(path, record);
  my(lines = externstr(Str("\"${HYPERZETA:-hyperzeta}\" zeta --json --counts 0 --input - <", quoted, "; rm -f ", quoted)));
  if (!#lines, error("hyperzetacharpoly: hyperzeta did not run: put it on the path, or set HYPERZETA"));
  my(parts = strsplit(lines[1], "\"l_polynomial\":[\""));
  if (#parts < 2, error("hyperzetacharpoly: ", lines[1]));
  Pol(apply(eval, strsplit(strsplit(parts[2], "\"]")[1], "\",\"")), 'x);
}
addhelp(hyperzetacharpoly, "hyperzetacharpoly(X): hyperellcharpoly(X), by hyperzeta, in every characteristic.");
