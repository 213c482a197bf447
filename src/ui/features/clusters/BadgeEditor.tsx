import { type ReactElement, useEffect, useRef } from "react";
import { toScreen, useCamera } from "../../shared/canvas/camera.ts";
import { NameField } from "../../shared/forms/fields.tsx";
import { useDraft } from "../../shared/state/document.ts";
import { useBadgeEditor } from "./badges.ts";
import { ProcessorField } from "./ProcessorField.tsx";

const [WIDTH, HEIGHT] = [230, 96];

function close(): void {
  useBadgeEditor.setState({ badge: undefined });
}

/** Opens under a badge that is clicked. */
export function BadgeEditor(): ReactElement | null {
  const badge = useBadgeEditor((state) => state.badge);
  const lp = useDraft().find("lp", badge?.lp);
  const form = useRef<HTMLFormElement>(null);
  // The canvas takes the focus after the press that opens this.
  useEffect(() => {
    const frame = requestAnimationFrame(
      () => badge && form.current?.querySelector("input")?.select(),
    );
    return () => cancelAnimationFrame(frame);
  }, [badge]);
  // A field gives the focus back to the canvas on Escape, so the form would not hear of it.
  useEffect(() => {
    const onKey = ({ key }: KeyboardEvent): void => void (key === "Escape" && close());
    if (badge) window.addEventListener("keyup", onKey);
    return () => window.removeEventListener("keyup", onKey);
  }, [badge]);
  if (!badge || !lp) return null;
  const camera = useCamera.getState();
  const { x, y } = toScreen(camera, badge.at);
  const left = Math.max(8, Math.min(x - 40, camera.width - WIDTH - 8));
  return (
    <form
      ref={form}
      className="badge-editor island"
      aria-label={`LP ${lp.name}`}
      style={{ left, top: Math.max(8, Math.min(y + 16, camera.height - HEIGHT - 8)) }}
      onSubmit={(event) => event.preventDefault()}
      onKeyUp={({ key, currentTarget }) => {
        if (key === "Enter" && !currentTarget.querySelector("[aria-invalid=true]")) close();
      }}
    >
      <ProcessorField lp={lp} />
      <NameField label="LP name" element={lp} />
    </form>
  );
}
