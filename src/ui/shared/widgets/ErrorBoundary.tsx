import { TriangleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { messageOf } from "../../../model/problem.ts";
import { Button } from "./Button.tsx";
import { EmptyState } from "./Section.tsx";

interface ErrorBoundaryProps {
  /** As in "The canvas". */
  readonly name: string;
  readonly children: ReactNode;
}

interface ErrorBoundaryState {
  readonly failure: string | undefined;
}

/** Keeps an error inside one part of the page. The document lives outside React and is untouched. */
export class ErrorBoundary extends Component<ErrorBoundaryProps, ErrorBoundaryState> {
  override state: ErrorBoundaryState = { failure: undefined };

  static getDerivedStateFromError(error: unknown): ErrorBoundaryState {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <EmptyState icon={TriangleAlert}>
        <p role="alert">
          {this.props.name} failed: {this.state.failure}
        </p>
        <p>Your model is unharmed, and you can still undo and save.</p>
        <Button onClick={() => this.setState({ failure: undefined })}>Try again</Button>
      </EmptyState>
    );
  }
}
