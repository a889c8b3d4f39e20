use moa_runtime::moa;

fn main() {
    moa!((1000 reshape 1) reshape 0.0);
}
