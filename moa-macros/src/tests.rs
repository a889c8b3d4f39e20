//! Tests of the structure of compiled loops. What they compute is tested through the macro, in `tests/`.

use proc_macro2::TokenStream;

use crate::emit::OnFailure;
use crate::form::program::Step;
use crate::form::with_arena;
use crate::schedule::Routine;
use crate::schedule::plan::{Block, Expr, Statement};
use crate::source::flatten;

/// What a block does directly, and its loops.
#[derive(Default)]
struct Outline {
    calls: Vec<Routine>,
    branches: usize,
    loops: Vec<Outline>,
}

impl Outline {
    /// The version of the formula's last statement that runs on dense operands.
    fn of(source: &str) -> Outline {
        with_arena(|| {
            let program = crate::phases::Runtime::default()
                .compile(source.parse().unwrap())
                .unwrap_or_else(|errors| panic!("{errors:?}"));
            let Some(Step::Compute(plan)) = program.steps.last() else { panic!("the last step computes") };
            let mut outline = Outline::default();
            outline.block(&plan.versions[0].body);
            outline
        })
    }

    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            match statement {
                Statement::Let(_, expr) | Statement::Do(expr) => self.expr(expr),
                Statement::For { body, .. } | Statement::Parts { body, .. } => {
                    let mut inner = Outline::default();
                    inner.block(body);
                    self.loops.push(inner);
                }
            }
        }
        block.value.iter().for_each(|value| self.expr(value));
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Call(name, arguments) | Expr::Unchecked(name, arguments) => {
                self.calls.push(*name);
                arguments.iter().for_each(|argument| self.expr(argument));
            }
            Expr::Block(block) | Expr::Closure(_, block) | Expr::Kernel(_, block) => self.block(block),
            Expr::If(_, yes, no) => [yes, no].into_iter().for_each(|arm| self.block(arm)),
            Expr::Match(_, arms) => {
                self.branches += 1;
                arms.iter().for_each(|arm| self.block(arm));
            }
            _ => {}
        }
    }

    fn innermost(&self) -> Vec<&Outline> {
        if self.loops.is_empty() {
            vec![self]
        } else {
            self.loops.iter().flat_map(Outline::innermost).collect()
        }
    }

    fn depth(&self) -> usize {
        self.loops.iter().map(|inner| 1 + inner.depth()).max().unwrap_or(0)
    }

    fn count(&self, name: Routine) -> usize {
        self.calls.iter().filter(|&&call| call == name).count()
            + self.loops.iter().map(|inner| inner.count(name)).sum::<usize>()
    }

    fn only_moves_data(&self) -> bool {
        self.branches == 0 && self.calls.iter().all(|call| [Routine::Read, Routine::Write].contains(call))
    }
}

fn expansion(source: &str) -> TokenStream {
    crate::phases::expansion(format!("runtime [rayon] {source}").parse().unwrap(), OnFailure::Panic)
}

#[test]
fn no_inner_loop_divides_or_branches() {
    for source in [
        "u: <n m>; out = <1 0> rotate u + <-1 0> rotate u + <0 1> rotate u + <0 -1> rotate u - 4.0 * u",
        "v: <n>; k rotate rev(v)",
        "a: <n m>, k: <n>; k rotate@<0 1> a",
        "a: <p n m>, k: <p>; k rotate@<0 2> rev@<1>(a)",
        "a: <n m>, u: <k>; (1 rotate rev(a))[u]",
        "a: <n m>, b: <p m>, u: <k>; rev@<1>(a[u]) + (1 drop b)[u]",
        "x: <n>; ravel(transpose(<(n / c) c> reshape x))",
        "a: <p q r>; rev(ravel(<2 0 1> transpose a))",
        "a: <n m>; <m n> reshape transpose(a)",
        "a: <n>, b: <m>; 2.0 * (a cat (1 rotate b) cat a) + 1.0",
        "a: <n m>, b: <n k>; a cat@<1 1> b",
        "v: <n>; k resize v",
    ] {
        let outline = Outline::of(source);
        assert!(
            outline.depth() > 0 && outline.innermost().into_iter().all(Outline::only_moves_data),
            "{source}"
        );
    }
}

#[test]
fn a_reshape_transpose_has_no_division_at_all() {
    let outline = Outline::of("x: <n>; ravel(transpose(<(n / c) c> reshape x))");
    assert_eq!(outline.count(Routine::Floor) + outline.count(Routine::FloorByConstant), 0);
}

#[test]
fn a_run_time_transpose_is_walked_and_divides_only_in_its_fallback() {
    for source in [
        "d: <n n>, t: <r>; <n n> reshape t transpose (r reshape 2) reshape d",
        "a, b: <..>, t: <r>; t transpose a += 2.0 * transpose(b)",
        "#![inline] a: <..>, t: <r>, i: <k>; i psi t transpose transpose(a)",
        "a: <..>, v: <n>; v cat rev(ravel(transpose(a)))",
    ] {
        let outline = Outline::of(source);
        let mut pending = vec![&outline];
        while !pending.last().expect(source).calls.contains(&Routine::Travel) {
            let outer = pending.pop().unwrap();
            pending.extend(&outer.loops);
        }
        let pass = pending.pop().unwrap().calls.iter().skip_while(|&&call| call != Routine::Travel).skip(1);
        assert!(
            pass.take_while(|&&call| call != Routine::Write)
                .all(|call| [Routine::Pick, Routine::Read].contains(call)),
            "{source}"
        );
    }
}

#[test]
fn sixteen_operands_of_any_rank_take_one_loop() {
    let names: Vec<_> = (0..16).map(|number| format!("a{number}")).collect();
    let outline = Outline::of(&format!("{}: <p q r>; {}", names.join(", "), names.join(" + ")));
    assert_eq!((outline.depth(), outline.loops.len(), outline.count(Routine::Read)), (1, 1, 16));
}

#[test]
fn a_selection_reads_only_what_it_keeps() {
    let outline = Outline::of("a: <3 5 4>; <1 2> psi 2 take rev(a)");
    assert_eq!((outline.depth(), outline.count(Routine::Read)), (0, 4));
}

#[test]
fn a_small_product_is_unrolled_and_not_dispatched() {
    let outline = Outline::of("a, b: <4 4>; out = transpose(a dot b)");
    assert_eq!((outline.depth(), outline.count(Routine::Dispatch), outline.count(Routine::Read)), (0, 0, 32));
}

#[test]
fn operands_that_disagree_are_tiled() {
    assert_eq!(Outline::of("a: <n m>, b: <m n>; out = a + transpose(b)").count(Routine::CopyTransposed), 1);
    assert_eq!(Outline::of("a, b: <n m>; out = transpose(a + b)").count(Routine::CopyTransposed), 2);
    assert_eq!(Outline::of("a, b, c: <n m>; out = transpose(a + b + c)").count(Routine::TileSide), 1);
    assert_eq!(Outline::of("a, b: <n m>; transpose(a) = transpose(b)").depth(), 1);
}

#[test]
fn reductions_follow_the_contiguous_axis() {
    let [along, across] = ["a: <n m>; sum@<1>(a)", "a: <n m>; a -@<1 1> sum(a)"].map(Outline::of);
    assert_eq!((along.count(Routine::FoldBlocked), along.count(Routine::FoldAcross)), (1, 0));
    assert_eq!((across.count(Routine::FoldBlocked), across.count(Routine::FoldAcross)), (0, 1));
}

#[test]
fn every_kind_of_product_gets_tiles() {
    for (source, driver) in [
        ("a: <n k>, b: <k m>; a dot b", Routine::ProductOfNumbers),
        ("a: <p k n>, b: <p k m>; transpose@<2>(a) dot@<2 2> (2.0 * b)", Routine::ProductOfNumbers),
        ("a, b: <n n>; a inner(f64::min, +) b", Routine::ProductOfExtremes),
        ("a, b: <n n>; a inner(i64::min, +) b", Routine::ProductLeftwards),
        ("a: <n k>, b: <m k>; a inner(+, |x, y| (x - y) * (x - y)) transpose(b)", Routine::ProductBlockwise),
    ] {
        assert_eq!(Outline::of(source).count(driver), 1, "{source}");
    }
}

#[test]
fn a_sum_over_several_axes_gets_tiles_in_any_order() {
    for binders in ["k in 0..p, l in 0..q", "l in 0..q, k in 0..p"] {
        let source = format!(
            "a: <n p q>, b: <q m p>; each(i in 0..n, j in 0..m; sum({binders}; a[i, k, l] * b[l, j, k]))"
        );
        assert_eq!(Outline::of(&source).count(Routine::ProductOfNumbers), 1, "{source}");
    }
}

#[test]
fn the_interior_of_a_padded_stencil_has_no_branch_and_no_clamp() {
    for border in ["pad(0.0)", "extend(edge)", "extend(reflect)"] {
        let source = format!("a: <n m>; sum@<1>(sum@<1>(<3 3> windows <1 1> {border} a))");
        let outline = Outline::of(&source);
        let interior = outline.innermost()[0];
        assert!(interior.only_moves_data() && interior.count(Routine::Read) == 9, "{source}");
    }
}

#[test]
fn a_scan_that_each_pass_reads_needs_no_cursor_and_no_second_loop() {
    for source in
        ["v: <n>; 2.0 * scan(+, v)", "v: <n>; rev(scan(+, rev(v)))", "v: <n>; scan(+, scan(*, v)) - v"]
    {
        let outline = Outline::of(source);
        assert_eq!(
            (outline.depth(), outline.loops.len(), outline.count(Routine::Resume)),
            (1, 1, 0),
            "{source}"
        );
    }
}

#[test]
fn code_grows_linearly() {
    let joined = |count: usize| format!("v: <n>; {}", vec!["v"; count].join(" cat "));
    let rotated = |count: usize| {
        format!("v: <n>; {}v", String::from_iter((0..count).map(|at| format!("k{at} rotate "))))
    };
    let doubled = |count: usize| {
        format!(
            "x0: <n>; {} x{count}",
            String::from_iter((0..count).map(|at| format!("let x{} = x{at} * x{at};", at + 1)))
        )
    };
    let families: [(&dyn Fn(usize) -> String, usize); 3] = [(&joined, 64), (&rotated, 20), (&doubled, 30)];
    for (source, count) in families {
        let [half, whole] = [count / 2, count].map(|count| expansion(&source(count)));
        assert!(!whole.to_string().contains("compile_error"), "{whole}");
        let [half, whole] = [half, whole].map(|tokens| flatten(tokens).len());
        assert!(whole <= 2 * half + half / 10, "{} grows from {half} to {whole} tokens", source(2));
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let nested = format!("v: <n>; {}v{}", "(".repeat(300), ")".repeat(300));
    let long = format!("v: <n>; v{}", " + v".repeat(30_000));
    let inlined =
        String::from_iter((0..40).map(|at| format!("fn f{}(x) = f{at}(x) + f{at}(rev(x));", at + 1)));
    let squared = String::from_iter((0..19).map(|at| format!("fn f{}(x) = f{at}(f{at}(x));", at + 1)));
    for source in [
        nested,
        long,
        format!("v: <n>; fn f0(x) = x; {inlined} f40(v)"),
        format!("u: <n>; fn f0(x) = x + 1 rotate x; {squared} f19(u)"),
    ] {
        assert!(expansion(&source).to_string().contains("compile_error"));
    }
}

/// Deletes, repeats and swaps tokens of valid programs, with a fixed seed.
#[test]
fn mangled_input_never_panics() {
    let programs = [
        "a : < n m > , v : < m > ; fn f ( x ) = x - max ( x ) ; a = f @ < 1 > ( a ) + @ < 1 1 > k rotate v",
        "a : < 3 4 > , u : < k > ; let s = shape ( a ) ; < 0 0 > transpose ( rev ( s ) reshape a ) dot a [ iota ( 3 ) % 2 ]",
        "v : < n > ; if sum ( v ) > 0 { grade ( v ) } else { n resize iota ( 2 ) cat < 0 > }",
        "z : < n > ; < ( n / 2 ) 2 > reshape z = call @ < 1 > ( g , < 2 > , store @ < 1 > ( < ( n / 2 ) 2 > reshape z ) )",
        "a : < 2 0 > , b : < N 1 > ; reduce ( f , 1 , ravel ( a ) outer ( * ) gamma_inv ( < 2 3 > , k ) ) + 1 drop - 1 take b",
        "a : < n m > , u : < k > ; a [ u , .. ] += each ( i in 0 .. k , j in 0 .. m ; max ( l in j ..= u [ i ] ; argmax ( iota ( l ) ) ) )",
        "v : < n > ; fn f ( x ) { let s = scan ( g , ( 0 , 1 ) , x , x ) ; s . 0 } ( f ( v ) [ 1 .. ; 2 ] , ( v > 0 ) compress exp ( v ) )",
        "a : < n m > ; mean @ < 1 > ( 3 windows < 1 k > pad ( 0 ) 2 extend ( edge ) scan ( + , rev ( a ) ) )",
    ];
    let words: Vec<&str> = programs
        .iter()
        .flat_map(|program| program.split(' '))
        .filter(|word| !"()[]{}".contains(word))
        .collect();
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut compiled = 0;
    for round in 0..4000 {
        let mut tokens: Vec<_> = programs[round % programs.len()].split(' ').collect();
        let at = below(tokens.len());
        if "()[]{}".contains(tokens[at]) {
            continue;
        }
        match below(4) {
            0 => drop(tokens.remove(at)),
            1 => tokens.insert(at, words[below(words.len())]),
            _ => tokens[at] = words[below(words.len())],
        }
        compiled += usize::from(!expansion(&tokens.join(" ")).to_string().contains("compile_error"));
    }
    assert!(compiled > 20, "only {compiled} programs reached the later phases");
}
