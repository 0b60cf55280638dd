/** The bundler gives a file whose name is followed by `?script`, with all that it imports, as code for a browser. */
declare module '*?script' {
  const code: string;
  export default code;
}
