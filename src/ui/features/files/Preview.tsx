import { type ReactElement, useEffect, useState } from "react";

export function Preview({ svg }: { readonly svg: Blob }): ReactElement {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const made = URL.createObjectURL(svg);
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [svg]);
  return <img className="figure-preview" src={url} alt="Preview of the figure" />;
}
