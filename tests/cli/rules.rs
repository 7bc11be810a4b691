//! Lists of named rules.

use serde_json::json;

use crate::support::Shell;

const ROUTES: &str = "# Routes\nuser\t/users/\\w+\n\nnew\t/users/new\nfirst\t/\\w+/1\n";

#[test]
fn which_gives_names_and_all_gives_every_rule() {
    let shell = Shell::new();
    shell.write("routes", ROUTES);
    shell.out("re2nfa --named -f routes -o nfa");
    shell.gives("nfa2dfa nfa | dfamin | fasim --which /users/1", 0, "user\t/users/1\n");
    shell.gives(
        "printf '/users/1\\n/\\n' | fasim -a nfa --which --all",
        1,
        "user,first\t/users/1\nreject\t/\n",
    );
    shell.gives("re2nfa --rules --search a b c | fasim --which --all ba", 0, "1,2\tba\n");
    assert_eq!(
        shell.json("fasim -a nfa --which --all --json /users/new")["rules"],
        json!(["user", "new"])
    );
    shell.says("nfa2dfa nfa | fasim --which --all /", 2, &["needs the NFA"]);
    shell.says("echo 'user /users' | re2nfa --named", 2, &["<stdin>:1", "no name"]);
}

#[test]
fn a_check_goes_on_past_a_rule_that_does_not_compile() {
    let shell = Shell::new();
    shell.write("routes", format!("broken\t(a\n{ROUTES}"));
    let check = "re2nfa --rules --named --check -f routes";
    shell.says(&format!("{check} > report"), 2, &["routes:1:8"]);
    shell.gives(
        "head -1 report",
        0,
        "routes:5: rule new is shadowed: rule user takes \"/users/new\"\n",
    );
    let line = shell.json(&format!("{check} --json 2> errors | grep shadowed || true"));
    assert_eq!([&line["rule"], &line["name"]], [&json!(3), &json!("new")]);
    assert_eq!(line["others"], json!([{"rule": 2, "name": "user", "word": "/users/new"}]));
}

#[test]
fn two_lists_are_compared_name_by_name() {
    let shell = Shell::new();
    shell.write("old", "id\t\\d+\nword\t(a+)a*\ngone\tx\nlonger\tb+\n");
    shell.write("new", "word\ta*(a+)\nid\t\\d\\d*\nlonger\tb*\nfresh\ty\n");
    shell.gives(
        "facmp --rules old new",
        1,
        "id: unchanged\nword: unchanged\ngone: removed\nlonger: changed; only the new accepts \"\"\nfresh: added\n",
    );
    shell.gives(
        "facmp --rules --captures old new | grep word",
        0,
        "word: changed; they differ on \"aa\"\n",
    );
    shell.gives("facmp -q --rules old old", 0, "");
    shell.says(
        "printf 'a\\ta' > new; printf 'a\\t(' | facmp --rules - new",
        2,
        &["the rule a is not compared"],
    );
}
