export default function genFacade(): void {}
