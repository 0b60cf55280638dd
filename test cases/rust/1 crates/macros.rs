use proc_macro::TokenStream;

#[proc_macro]
pub fn doubled(input: TokenStream) -> TokenStream {
    format!("({input}).repeat(2)").parse().unwrap()
}
